import { type CustomTypesConfig, types } from 'pg';
import { RawJson } from '../../sdk';
import type { JsonValue } from '../../template/json';
import { textOf } from '../content';

type Read = (text: string) => unknown;

/** NaN and Infinity stay text, since JSON has no such numbers. */
const number: Read = (text) => (/^-?\d/.test(text) ? new RawJson(text) : text);
const json: Read = (text) => new RawJson(text);
const asText: Read = (text) => text;
/** To RFC 3339, with the microseconds that a Date would drop. A time without a zone is given none. */
const time: Read = (text) =>
  text.replace(
    /^(\d{4}-\d\d-\d\d) ([\d:.]+)(?:([+-]\d\d)(:\d\d)?)?$/,
    (_all, ...parts: (string | undefined)[]) => {
      const [day, clock, hours, minutes = ':00'] = parts;
      const offset = hours === undefined ? '' : `${hours}${minutes}`.replace('+00:00', 'Z');
      return `${day}T${clock}${offset}`;
    },
  );

/** The ids of a type and of its arrays, from the catalog pg_type. */
const TYPES: Record<string, [id: number, arrayId: number, read: Read]> = {
  bool: [16, 1000, (text) => text === 't'],
  int2: [21, 1005, number],
  int4: [23, 1007, number],
  int8: [20, 1016, number],
  float4: [700, 1021, number],
  float8: [701, 1022, number],
  numeric: [1700, 1231, number],
  json: [114, 199, json],
  jsonb: [3802, 3807, json],
  timestamp: [1114, 1115, time],
  timestamptz: [1184, 1185, time],
  date: [1082, 1182, asText],
  text: [25, 1009, asText],
  name: [19, 1003, asText],
  char: [1042, 1014, asText],
  varchar: [1043, 1015, asText],
  uuid: [2950, 2951, asText],
};
const TEXT_ARRAY = 1009;

/** The library's types list no array's id. */
const splitArray = (types.getTypeParser as (id: number) => Read)(TEXT_ARRAY);

function readItems(items: unknown, read: Read): unknown {
  if (Array.isArray(items)) return items.map((item) => readItems(item, read));
  return typeof items === 'string' ? read(items) : null;
}

const READERS = new Map(
  Object.values(TYPES).flatMap(([id, arrayId, read]): [number, Read][] => [
    [id, read],
    [arrayId, (text) => readItems(splitArray(text), read)],
  ]),
);

/** Leaves every column as PostgreSQL's text, for `readColumn`. The library's own parsers round numbers. */
export const UNPARSED = { getTypeParser: () => asText } as CustomTypesConfig;

export function readColumn(text: string | null, typeId: number): unknown {
  return text === null ? null : (READERS.get(typeId) ?? asText)(text);
}

/** A list is an array, and a map is JSON. PostgreSQL reads each text as the type that the statement wants there. */
export function parameterOf(value: JsonValue): unknown {
  if (value === null) return null;
  return Array.isArray(value) ? value.map(parameterOf) : textOf(value);
}

import type { Entries, InputSchema } from '../../engine/flow';
import { stringifyJson } from '../../template';
import { quote, suggest } from '../diagnostics';
import { isConstant } from '../templates/flow-templates';
import type { Field } from '../yaml/field';
import { isJson } from '../yaml/json-nodes';
import { conformed, TYPE_NAMES } from './check-input';
import { inputsJsonSchema } from './inputs-schema';

// Checks an `input` as it is written against a JSON Schema. What a template will give is not known, and a keyword
// that is not understood allows anything, so each warning is about a value that is sure to be refused.

type JsonSchema = Record<string, unknown>;

/** On a property that must be fixed text, such as SQL. It holds the fix. */
const NO_TEMPLATES = 'x-no-templates';

/** Schemas come from packs, and may refer to themselves. */
const MOST_VISITS = 20_000;
const DEEPEST = 200;

const isSchema = (value: unknown): value is JsonSchema =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

interface Misfit {
  field: Field;
  message: string;
  fix?: string;
  at?: 'key';
}

interface Taker {
  /** As in `the flow "deploy"`. */
  name: string;
  /** A pack takes a number or a boolean as text, and JSON text as a list or a map. A flow does not. */
  isPack: boolean;
}

/** `holder` is the map that has the input, or lacks it. */
export function warnOfDeclaredInput(
  input: Field | undefined,
  holder: Field,
  declared: Entries<InputSchema>,
  name: string,
): void {
  warnOfInput(input, holder, [JSON.parse(stringifyJson(inputsJsonSchema(declared)))], {
    name,
    isPack: false,
  });
}

/** Says nothing if the input fits any one of the schemas. */
export function warnOfInput(input: Field | undefined, holder: Field, schemas: unknown[], taker: Taker): void {
  const found = schemas.map((schema) =>
    input && !input.isNull
      ? new Check(schema, taker).misfits(input, schema, 0)
      : missing(holder, [], schema, taker),
  );
  for (const { field, message, fix, at } of closest(found)) field.report('warning', message, fix, at);
}

function closest(alternatives: Misfit[][]): Misfit[] {
  return alternatives.toSorted((a, b) => a.length - b.length)[0] ?? [];
}

const listIn = (keyword: unknown): unknown[] => (Array.isArray(keyword) ? keyword : []);

class Check {
  private visits = 0;

  constructor(
    private readonly root: unknown,
    private readonly taker: Taker,
  ) {}

  misfits(field: Field, schema: unknown, depth: number): Misfit[] {
    if (!isSchema(schema) || depth > DEEPEST || ++this.visits > MOST_VISITS) return [];
    const against = (other: unknown): Misfit[] => this.misfits(field, other, depth + 1);
    return [
      ...this.own(field, schema, depth + 1),
      ...[this.referred(schema.$ref), ...listIn(schema.allOf)].flatMap(against),
      ...closest(listIn(schema.anyOf ?? schema.oneOf).map(against)),
    ];
  }

  private referred(reference: unknown): unknown {
    if (typeof reference !== 'string' || !reference.startsWith('#')) return undefined;
    const [, ...keys] = reference.split('/');
    return keys.reduce(
      (at, key) => (isSchema(at) && Object.hasOwn(at, key) ? at[key] : undefined),
      this.root,
    );
  }

  private own(field: Field, schema: JsonSchema, depth: number): Misfit[] {
    const { node } = field;
    if (node.kind === 'scalar' && !isConstant(node.text)) {
      const fix = schema[NO_TEMPLATES];
      const message = `A template in ${field.label} lets data change what it means.`;
      return typeof fix === 'string' ? [{ field, message, fix }] : [];
    }
    const fault = faultIn(field, schema, this.taker);
    if (fault !== undefined) return [{ field, message: fault, fix: `Give what ${this.taker.name} takes.` }];
    if (node.kind === 'map') return this.members(field, schema, depth);
    if (node.kind === 'scalar' || 'prefixItems' in schema) return [];
    return field.items().flatMap((item) => this.misfits(item, schema.items, depth));
  }

  private members(field: Field, schema: JsonSchema, depth: number): Misfit[] {
    const properties = isSchema(schema.properties) ? schema.properties : {};
    const others = 'patternProperties' in schema ? true : schema.additionalProperties;
    const entries = field.entries();
    const own = entries.flatMap((entry): Misfit[] => {
      if (Object.hasOwn(properties, entry.key)) return this.misfits(entry, properties[entry.key], depth);
      if (others !== false) return this.misfits(entry, others, depth);
      const fix = suggest(entry.key, Object.keys(properties), 'It takes') ?? 'Remove it.';
      return [
        { field: entry, message: `${entry.label} is not an input of ${this.taker.name}.`, fix, at: 'key' },
      ];
    });
    // A misspelt key has said it all.
    const meant = (name: string): boolean => own.some(({ fix }) => fix === `Did you mean ${quote(name)}?`);
    const keys = [...entries.map(({ key }) => key), ...Object.keys(properties).filter(meant)];
    return [...own, ...missing(field, keys, schema, this.taker)];
  }
}

function missing(field: Field, keys: string[], schema: unknown, taker: Taker): Misfit[] {
  const required = isSchema(schema) ? listIn(schema.required) : [];
  const names = required.filter((name): name is string => typeof name === 'string' && !keys.includes(name));
  if (names.length === 0) return [];
  const message = `The input lacks ${names.slice(0, 20).map(quote).join(', ')}, which ${taker.name} requires.`;
  return [{ field, message, fix: `Add ${names.length > 1 ? 'them' : 'it'} under "input".`, at: 'key' }];
}

/** Whether the value itself has the wrong type, or breaks a bound. Its members are checked one by one. */
function faultIn(field: Field, schema: JsonSchema, { isPack }: Taker): string | undefined {
  const { kind } = field.node;
  const value = kind === 'scalar' ? field.literal() : kind === 'list' ? [] : new Map<string, never>();
  // Packs differ in what they make of null.
  if (value === undefined || value === null) return undefined;
  const types = [schema.type].flat().filter((type) => type !== 'null');
  const known = (Object.keys(TYPE_NAMES) as (keyof typeof TYPE_NAMES)[]).filter((type) =>
    types.includes(type),
  );
  const bound = (keyword: unknown): number | undefined => (typeof keyword === 'number' ? keyword : undefined);
  const choices = kind === 'scalar' && Array.isArray(schema.enum) ? (schema.enum as unknown[]) : undefined;
  const rules = {
    enum: choices?.map((choice) => JSON.stringify(choice)),
    minimum: bound(schema.minimum),
    maximum: bound(schema.maximum),
  };
  const faults = (known.length > 0 ? known : [undefined]).map((type) => {
    const found: string[] = [];
    if (isPack && (type === 'array' || type === 'object') && typeof value === 'string' && isJson(value))
      return undefined;
    const isText = isPack && type === 'string' && kind === 'scalar' && typeof value !== 'string';
    conformed({ ...rules, type }, isText ? stringifyJson(value) : value, field.label, found);
    return found[0];
  });
  return faults.includes(undefined) ? undefined : faults[0];
}

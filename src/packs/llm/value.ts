import { Ajv, type Options } from 'ajv';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { RE2JS } from 're2js';
import type { RawJson } from '../../sdk';
import type { JsonSchema } from '../../sdk/json-schema';
import { JsonSyntaxError } from '../../template/json';
import { rawJsonOf, readJson } from '../content';
import { explain } from '../network/explain';

/** The schema comes from a flow and the text from a model, so a pattern must not be able to backtrack for ever. */
const regExp = Object.assign(
  (pattern: string) => {
    const compiled = RE2JS.compile(RE2JS.translateRegExp(pattern));
    return { test: (text: string) => compiled.matcher(text).find(), toString: () => pattern };
  },
  { code: 're2js' },
);
const OPTIONS: Options = {
  strict: false,
  allErrors: true,
  validateFormats: false,
  logger: false,
  code: { regExp },
};
const MOST_FAULTS = 5;
/** Models put this around JSON where the endpoint does not enforce the schema. */
const CODE_FENCE = /^```(?:json)?\n([^]*)```$/;

/** Gives a function from a model's text to its value, or else to a sentence on what is wrong with it. */
export function valueReader({ $schema, $async, ...schema }: JsonSchema): (text: string) => RawJson | string {
  const isOlder = typeof $schema === 'string' && /draft-0\d/.test($schema);
  const ajv = isOlder ? new Ajv(OPTIONS) : new Ajv2020(OPTIONS);
  try {
    const fits = ajv.compile(schema);
    return (text) => {
      const json = readJson(text.trim().replace(CODE_FENCE, '$1'));
      if (json instanceof JsonSyntaxError) return `The answer is not JSON: ${json.message}.`;
      const value = rawJsonOf(json);
      if (fits(JSON.parse(value.text))) return value;
      const faults = ajv.errorsText(fits.errors?.slice(0, MOST_FAULTS), {
        dataVar: 'value',
        separator: '; ',
      });
      return `The answer does not fit the schema: ${faults}.`;
    };
  } catch (error) {
    throw explain('The schema is not valid', error, 'Write it as JSON Schema, such as { type: object }.');
  }
}

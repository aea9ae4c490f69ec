import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { quoted } from '../../errors';
import { filter, type FilterCall, type FilterTable } from '../../filters/filter';
import { base64Bytes } from '../../runtime/functions';
import { indentJson, jsonOf, readJson } from '../../values/json-text';
import { describeValue, isList, isMap, type Value } from '../../values/value';
import { join, padding } from '../text';
import { fromYaml } from './yaml';

function percentEncode(character: string): string {
  return Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&');
}

/** Text is encoded for a path, and a map or a list of pairs as a query. */
function urlencode(call: FilterCall): Value {
  const { input, budget } = call;
  if (!isList(input) && !isMap(input)) return budget.replace(call.text, /[^\w.~/-]/gu, percentEncode);
  const encode = (value: Value): string =>
    budget.replace(call.print(value), /[^\w.~-]/gu, (character) =>
      character === ' ' ? '+' : percentEncode(character),
    );
  const pairs = [...input].map((pair) => {
    budget.spend(2);
    if (!isList(pair) || pair.length !== 2)
      call.fail(`needs pairs of a name and a value, but got ${describeValue(pair)}`);
    return pair.map(encode).join('=');
  });
  return join(pairs, '&', budget);
}

function tojson(call: FilterCall): Value {
  const { budget } = call;
  const [json, indent] = [jsonOf(call.input, budget), call.argument()];
  if (indent === null) return json;
  const unit = typeof indent === 'string' ? indent : padding(' ', call.integerAt(0), budget);
  if (unit.length > 100) call.refuse(0, 'at most 100 characters');
  return indentJson(json, unit, budget);
}

/** What has been read already would be printed and read again, and so hide the mistake. */
export function textToRead(call: FilterCall): string {
  const { input } = call;
  if (typeof input === 'string') return input.replace(/^\ufeff/, '');
  const advice = isList(input) || isMap(input) ? '; it has been read already, so leave the filter out' : '';
  return call.fail(`needs text, but got ${describeValue(input)}${advice}`);
}

export const ENCODING_FILTERS: FilterTable = {
  b64decode: filter([], (call) => {
    const bytes = base64Bytes(call.text, call);
    return isUtf8(bytes)
      ? bytes.toString()
      : call.fail(`got ${quoted(call.text)}, which does not hold UTF-8 text`);
  }),
  b64encode: filter([], ({ text }) => Buffer.from(text).toString('base64')),
  fromjson: filter([], (call) => readJson(textToRead(call), call.label, call.budget)),
  fromyaml: filter([], (call) => fromYaml(textToRead(call), call)),
  pprint: filter([], ({ input, budget }) => indentJson(jsonOf(input, budget), '  ', budget)),
  sha256: filter([], ({ text, budget }) => {
    budget.spend(10);
    return createHash('sha256').update(text).digest('hex');
  }),
  tojson: filter(['indent'], tojson),
  urlencode: filter([], urlencode),
};

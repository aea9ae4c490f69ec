// Values to and from JSON text, paid for.
import type { Budget } from '../budget';
import { Fault } from '../errors';
import { JsonSyntaxError, MOST_COLLECTIONS, parseJson, stringifyJson } from '../json';
import { toJsonValue, type Value } from './value';

const JSON_TOKEN = /"|\\.|\[\]|\{\}|[[\]{},:]/g;

export function jsonOf(value: Value, budget: Budget): string {
  const json = stringifyJson(toJsonValue(value));
  if (typeof value !== 'string') budget.spend(json.length / 4);
  return json;
}

/** Puts each member of compact JSON on a line of its own. */
export function indentJson(json: string, unit: string, budget: Budget): string {
  let depth = 0;
  let isInString = false;
  return budget.replace(json, JSON_TOKEN, (token) => {
    if (token === '"') isInString = !isInString;
    if (isInString || token === '"' || token.length > 1) return token;
    if (token === ':') return ': ';
    if (token === ']' || token === '}') return `\n${unit.repeat(--depth)}${token}`;
    return `${token}\n${unit.repeat(token === ',' ? depth : ++depth)}`;
  });
}

/** `label` names the filter or function that reads it. */
export function readJson(text: string, label: string, budget: Budget): Value {
  budget.spend(text.length / 4);
  try {
    return parseJson(text, { maxCollections: MOST_COLLECTIONS });
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error;
    const place = `line ${error.line}, column ${error.column}`;
    throw new Fault(`${label} got text that is not JSON, at its ${place}: ${error.message}`);
  }
}

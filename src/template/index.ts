export { JsonNumber, JsonSyntaxError, parseJson, stringifyJson, type JsonValue } from './json';
export { nearMiss } from './near-miss';

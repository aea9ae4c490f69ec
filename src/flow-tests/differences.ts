import type { Entries } from '../engine/flow';
import type { RunStatus } from '../engine/run';
import { JsonNumber, stringifyJson, type JsonValue } from '../template';
import type { ExpectedCommand, ExpectedRun, Topic } from './flow-test';

/** One value that is not as a test expects. Both sides are written for people. */
export interface Difference {
  path: string;
  expected: string;
  actual: string;
}

/** What a test can see of a run. */
export interface SeenRun {
  status: RunStatus;
  title?: string;
  result?: string;
  output?: JsonValue;
  error?: string;
  context: Entries<JsonValue>;
  traces: string[];
  waitingFor: string[];
}

export interface SeenCommand extends Topic {
  input: JsonValue;
}

export function commandDifferences(expected: ExpectedCommand, actual: SeenCommand): Difference[] {
  return [
    ...differences('packLabels', new Map(expected.packLabels), new Map(actual.packLabels)),
    ...differences('input', expected.input, actual.input),
  ];
}

export function runDifferences(expected: ExpectedRun, actual: SeenRun): Difference[] {
  const { error } = expected;
  const errorFits = error === undefined || actual.error?.includes(error);
  return [
    ...differences('status', expected.status, actual.status),
    ...differences('title', expected.title === '' ? null : expected.title, actual.title),
    ...differences('result', expected.result === '' ? null : expected.result, actual.result),
    ...(errorFits
      ? []
      : [{ path: 'error', expected: `text with ${show(error)}`, actual: show(actual.error) }]),
    ...differences('output', expected.output, actual.output),
    ...differences('context', expected.context && new Map(expected.context), new Map(actual.context)),
    ...differences('traces', expected.traces, actual.traces),
    ...differences('waitingFor', expected.waitingFor?.toSorted(), actual.waitingFor.toSorted()),
  ];
}

/** A map may have more keys than expected, a list must have the same length, and null also stands for absent. */
export function differences(
  path: string,
  expected: JsonValue | undefined,
  actual: JsonValue | undefined,
): Difference[] {
  if (expected === undefined || expected === (actual ?? null)) return [];
  if (expected instanceof Map && actual instanceof Map)
    return [...expected].flatMap(([key, value]) => differences(`${path}.${key}`, value, actual.get(key)));
  if (Array.isArray(expected) && Array.isArray(actual) && expected.length === actual.length)
    return expected.flatMap((item, index) => differences(`${path}[${index}]`, item, actual[index]));
  if (expected instanceof JsonNumber && actual instanceof JsonNumber && exact(expected) === exact(actual))
    return [];
  return [{ path, expected: show(expected), actual: show(actual) }];
}

/** One spelling for each number. It keeps every digit, where a float would make two long ids equal. */
function exact({ text }: JsonNumber): string {
  const [, sign = '', whole = '', fraction = '', power = '0'] =
    /^(-?)(\d+)\.?(\d*)(?:e(.+))?$/i.exec(text) ?? [];
  const digits = (whole + fraction).replace(/^0+/, '');
  if (digits === '') return '0';
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return `${sign}.${digits.slice(0, end)}e${Number(power) + digits.length - fraction.length}`;
}

function show(value: JsonValue | undefined): string {
  return value === undefined ? 'nothing' : stringifyJson(value);
}

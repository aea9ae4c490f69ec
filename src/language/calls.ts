import type { Chain, Command, Duration, Retry, TemplateText } from '../engine/flow';
import type { FlowReader } from './flow-reader';
import { ANY, DURATION, NAME, ref, TEXT_MAP } from './key-schemas';
import type { Field } from './yaml/field';
import { optional, readKeys, required, table, type Fields, type KeyTable } from './yaml/keys';

// Commands and chains, which steps and statements both have.

export const RETRY = table('"retry"', {
  attempts: required(
    { type: ['integer', 'string'], minimum: 1 },
    'How often to offer the command, counting the first time.',
  ),
  delay: optional(DURATION, 'How long to wait before each further attempt.'),
});

export const CHAIN = table('a chain', {
  flow: required(NAME, 'The name of the script flow to run.'),
  input: optional(ANY, 'Any JSON value, which the child reads as Input. Every string in it is a template.'),
});

export const COMMAND = table('a command', {
  packName: required(NAME, 'The name of the pack that is to carry out the command.'),
  name: required(NAME, 'The name of the command.'),
  packLabels: optional(TEXT_MAP, 'Labels that the pack must have. The values are templates.'),
  input: optional(ANY, 'Any JSON value. Every string in it is a template.'),
  timeout: optional(DURATION, 'How long the result may take, counted from when the command is queued.'),
  retry: optional(ref('retry'), 'Offers the command again after a FATAL result or a time-out.', RETRY),
});

export const SCRIPT_RETRY = table('"retry"', {
  ...RETRY.keys,
  backoff: optional({ type: ['number', 'string'], minimum: 1 }, 'Each delay is the last times this factor.'),
  maxDelay: optional(DURATION, 'The longest that backoff makes a delay.'),
  if: optional(NAME, 'A condition that the failed result must meet. A time-out is always tried again.'),
});

export const SCRIPT_COMMAND = table('a command', {
  ...COMMAND.keys,
  retry: optional(ref('scriptRetry'), COMMAND.keys.retry.description, SCRIPT_RETRY),
  failIf: optional(
    NAME,
    'A condition that sees the result as Event. If it holds, the result counts as FATAL.',
  ),
});

type KeysOf<Table extends KeyTable> = Fields<keyof Table['keys'] & string>;

export function readCommand(reader: FlowReader, field: Field | undefined): Command {
  // Step flows ignore unknown keys, so one that they gained would change the meaning of a flow that has it.
  const isStep = field?.reading.lenient;
  const fields: KeysOf<typeof SCRIPT_COMMAND> = readKeys<string>(field, isStep ? COMMAND : SCRIPT_COMMAND);
  const { retry } = fields;
  return reader.part(fields, {
    packName: reader.name(fields.packName),
    name: reader.name(fields.name),
    packLabels: reader.templateMap(fields.packLabels),
    input: reader.jsonTemplate(fields.input, 'command input'),
    timeout: readTimeout(reader, fields.timeout),
    retry:
      retry && !retry.isNull
        ? readRetry(reader, readKeys<string>(retry, isStep ? RETRY : SCRIPT_RETRY))
        : undefined,
    failIf: fields.failIf && readCondition(reader, fields.failIf),
  });
}

export function readCondition(reader: FlowReader, field: Field | undefined): TemplateText {
  const condition = reader.condition(field);
  if (condition === undefined && field?.node.kind === 'scalar') {
    field.error(`${field.label} has no condition.`, 'Write one, such as "{{ Context.env == \'prod\' }}".');
  }
  return condition ?? '';
}

function readTimeout(reader: FlowReader, field: Field | undefined): Duration | undefined {
  const timeout = reader.duration(field);
  if (typeof timeout === 'number' && timeout <= 120 && field?.text() === String(timeout)) {
    field.warn(
      `A bare number is milliseconds, so the pack has only ${timeout} ms to answer.`,
      `Write ${timeout}s for seconds, or ${timeout}ms if that is meant.`,
    );
  }
  return timeout;
}

function readRetry(reader: FlowReader, fields: KeysOf<typeof SCRIPT_RETRY>): Retry {
  const attempts = fields.attempts?.text() ?? '1';
  if (!/^[1-9]\d{0,8}$/.test(attempts)) {
    fields.attempts?.expected(
      'a whole number from 1',
      'It counts the first attempt, so write 3 for two retries.',
    );
  }
  const retry = reader.part(fields, {
    attempts: Number(attempts),
    delay: reader.duration(fields.delay),
    backoff: fields.backoff && readBackoff(fields.backoff),
    maxDelay: reader.duration(fields.maxDelay),
    if: fields.if && readCondition(reader, fields.if),
  });
  if (fields.backoff && (!fields.delay || retry.delay === 0)) {
    fields.backoff.report('error', '"backoff" has no delay to multiply.', 'Add "delay", such as 1s.', 'key');
  }
  if (typeof retry.delay === 'number' && typeof retry.maxDelay === 'number' && retry.maxDelay < retry.delay) {
    fields.maxDelay?.error('"maxDelay" is shorter than "delay".', 'Make it at least as long.');
  }
  return retry;
}

function readBackoff(field: Field): number {
  const text = field.text();
  if (field.node.kind === 'scalar' && !/^[1-9]\d{0,2}(\.\d+)?$/.test(text)) {
    field.expected('a number from 1 to 999', 'Write 2 to double the delay each time.');
  }
  return Number(text);
}

export function readChain(reader: FlowReader, field: Field | undefined): Chain {
  const fields = readKeys(field, CHAIN);
  return reader.part(fields, {
    flow: reader.name(fields.flow),
    input: reader.jsonTemplate(fields.input, 'value'),
  });
}

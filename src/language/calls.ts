import type { Chain, Command, Duration, Retry } from '../engine/flow';
import type { FlowReader } from './flow-reader';
import { ANY, DURATION, NAME, ref, TEXT_MAP } from './key-schemas';
import type { Field } from './yaml/field';
import { optional, readKeys, required, table } from './yaml/keys';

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

export function readCommand(reader: FlowReader, field: Field | undefined): Command {
  const fields = readKeys(field, COMMAND);
  return reader.part(fields, {
    packName: reader.name(fields.packName),
    name: reader.name(fields.name),
    packLabels: reader.templateMap(fields.packLabels),
    input: reader.jsonTemplate(fields.input, 'command input'),
    timeout: readTimeout(reader, fields.timeout),
    retry: fields.retry && !fields.retry.isNull ? readRetry(reader, fields.retry) : undefined,
  });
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

function readRetry(reader: FlowReader, field: Field): Retry {
  const fields = readKeys(field, RETRY);
  const attempts = fields.attempts?.text() ?? '1';
  if (!/^[1-9]\d{0,8}$/.test(attempts)) {
    fields.attempts?.expected(
      'a whole number from 1',
      'It counts the first attempt, so write 3 for two retries.',
    );
  }
  return reader.part(fields, { attempts: Number(attempts), delay: reader.duration(fields.delay) });
}

export function readChain(reader: FlowReader, field: Field | undefined): Chain {
  const fields = readKeys(field, CHAIN);
  return reader.part(fields, {
    flow: reader.name(fields.flow),
    input: reader.jsonTemplate(fields.input, 'value'),
  });
}

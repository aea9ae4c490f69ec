import type { Chain, Command, Concurrency, Duration, Flow, Retry } from '../engine/flow';
import { quote, suggest } from './diagnostics';
import { CHAIN, COMMAND, CONCURRENCY, CONCURRENCY_MODES, RETRY } from './flow-keys';
import type { FlowReader } from './flow-reader';
import type { Field } from './yaml/field';
import { readKeys, type Fields } from './yaml/keys';

/** What step flows and script flows both begin with. */
export function readHeading(
  reader: FlowReader,
  fields: Fields<'name' | 'description' | 'concurrency'>,
): Pick<Flow, 'name' | 'description' | 'concurrency'> {
  const name = reader.name(fields.name);
  if (name === '.' || name === '..') {
    fields.name?.error(`${quote(name)} cannot stand in a flow's URL.`, 'Choose another name.');
  }
  return {
    name,
    description: fields.description?.text() || undefined,
    concurrency: readConcurrency(reader, fields.concurrency),
  };
}

function readConcurrency(reader: FlowReader, field: Field | undefined): Concurrency | undefined {
  if (!field || field.isNull) return undefined;
  const fields = readKeys(field, CONCURRENCY);
  const typed = fields.mode?.text() ?? 'skip';
  const mode = CONCURRENCY_MODES.find((known) => known === typed);
  if (!mode) {
    fields.mode?.error(
      `${quote(typed)} is not a concurrency mode.`,
      suggest(typed, CONCURRENCY_MODES, 'The modes are'),
    );
  }
  return { key: reader.template(fields.key, 'concurrency key'), mode: mode ?? 'skip' };
}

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

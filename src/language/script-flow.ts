import type { Edition, ScriptFlow } from '../engine/flow';
import { quote } from './diagnostics';
import { SCRIPT_FLOW } from './flow-keys';
import { readHeading } from './flow-heading';
import { nonEmpty, type FlowReader } from './flow-reader';
import { readInputs } from './inputs/read-inputs';
import { warnOfUnreachable } from './reachability';
import { checkJumps, checkScript } from './script-checks';
import { readBatch, readThrottle } from './starting/run-limits';
import { readTriggers } from './starting/triggers';
import { refuseFatalResult } from './statements/exit';
import { SCRIPT_VARIABLES, StatementReader } from './statement-reader';
import type { Field } from './yaml/field';
import { readKeys } from './yaml/keys';

export function readScriptFlow(reader: FlowReader, root: Field): ScriptFlow {
  const fields = readKeys(root, SCRIPT_FLOW);
  reader.templates.edition = readEdition(fields.edition);
  const inputs = readInputs(fields.inputs);
  const statements = new StatementReader(reader);
  const results = fields.results && readResults(reader, fields.results);
  const flow = reader.part<ScriptFlow>(fields, {
    kind: 'script',
    ...readHeading(reader, fields),
    edition: reader.edition,
    inputs,
    ...readTriggers(reader, fields.trigger, inputs),
    throttle: readThrottle(reader, fields.throttle),
    batch: readBatch(reader, fields.batch),
    tool: fields.tool?.boolean() ? true : undefined,
    results: nonEmpty(results),
    ...statements.block(fields),
  });
  if (flow.batch && !fields.trigger)
    fields.batch?.report(
      'warning',
      'The flow has no trigger whose events could be gathered.',
      'Add a "trigger".',
      'key',
    );
  checkScript(reader, flow, results);
  const jumpsAreSound = checkJumps(reader, flow);
  if (jumpsAreSound && statements.isComplete) warnOfUnreachable(reader, flow);
  reader.templates.warn(
    [...SCRIPT_VARIABLES, ...statements.variables, ...(flow.batch ? ['Events'] : [])],
    inputs,
  );
  return flow;
}

function readEdition(field: Field | undefined): Edition {
  const typed = field?.text() ?? '1';
  if (typed !== '1' && typed !== '2' && field?.node.kind === 'scalar')
    field.expected('1 or 2', 'Write "edition: 2" for a new flow.');
  return typed === '1' ? undefined : 2;
}

function readResults(reader: FlowReader, field: Field): string[] {
  const results = new Set<string>();
  for (const item of field.items()) {
    const name = reader.name(item);
    refuseFatalResult(name, item);
    if (results.has(name)) item.warn(`The result ${quote(name)} is listed twice.`, 'Remove one.');
    results.add(name);
  }
  return [...results];
}

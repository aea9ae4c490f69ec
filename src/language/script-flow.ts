import type { EventPattern, ScriptFlow } from '../engine/flow';
import { quote } from './diagnostics';
import { readPattern } from './event-pattern';
import { SCRIPT_FLOW } from './flow-keys';
import { readHeading } from './flow-heading';
import { nonEmpty, type FlowReader } from './flow-reader';
import { warnOfUnreachable } from './reachability';
import { checkJumps, checkScript } from './script-checks';
import { refuseFatalResult } from './statements/exit';
import { SCRIPT_VARIABLES, StatementReader } from './statement-reader';
import type { Field } from './yaml/field';
import { readKeys } from './yaml/keys';

export function readScriptFlow(reader: FlowReader, root: Field): ScriptFlow {
  const fields = readKeys(root, SCRIPT_FLOW);
  const statements = new StatementReader(reader);
  const results = fields.results && readResults(reader, fields.results);
  const flow = reader.part<ScriptFlow>(fields, {
    kind: 'script',
    ...readHeading(reader, fields),
    triggers: fields.trigger ? readTriggers(reader, fields.trigger) : [],
    results: nonEmpty(results),
    body: statements.body(fields.do),
  });
  checkScript(reader, flow, results);
  const jumpsAreSound = checkJumps(reader, flow);
  if (jumpsAreSound && statements.isComplete) warnOfUnreachable(reader, flow);
  reader.warnOfTemplates([...SCRIPT_VARIABLES, ...statements.variables]);
  return flow;
}

function readTriggers(reader: FlowReader, field: Field): EventPattern[] {
  return (field.node.kind === 'list' || field.isNull ? field.items() : [field]).map((item) => {
    const { pattern, since } = readPattern(reader, item);
    since?.report('error', 'A trigger has no "since": there is no run before it.', 'Remove it.', 'key');
    return pattern;
  });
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

import type { ScriptFlow, Statement } from '../engine/flow';
import { allStatements, branchesOf } from '../engine/flow-tree';
import type { FlowReader } from './flow-reader';
import { definitionOf } from './statements';
import type { Successor } from './statements/definition';

/** Warns at the first of each stretch of statements that no path leads to. In doubt, a path exists. */
export function warnOfUnreachable(reader: FlowReader, flow: ScriptFlow): void {
  const reached = reachable(flow);
  const bodies = [...reached].flatMap((statement) => branchesOf(statement).map(([, body]) => body));
  for (const body of [flow.body, ...bodies]) {
    for (const [index, statement] of body.entries()) {
      const before = body[index - 1];
      if (!before || !reached.has(before) || reached.has(statement)) continue;
      const message = `This statement can never be reached: the "${before.type}" on line ${before.line} never goes on to it.`;
      reader
        .origin(statement, 'item')
        ?.warn(message, 'Remove it, move it, or jump to a "state" just before it.');
    }
  }
}

function reachable(flow: ScriptFlow): Set<Statement> {
  const states = new Map(
    allStatements(flow).flatMap((state) => (state.type === 'state' ? [[state.label, state]] : [])),
  );
  const successors = new Map<Statement, Successor[]>();

  const state = (label: string): Successor => states.get(label);
  const link = (statement: Statement, next: Successor): Statement => {
    successors.set(statement, definitionOf(statement.type).successors(statement, { next, enter, state }));
    return statement;
  };
  const enter = (body: Statement[] | undefined, next: Successor): Successor =>
    (body ?? []).reduceRight<Successor>((following, statement) => link(statement, following), next);

  const start = enter(flow.body, undefined);
  const reached = new Set(start ? [start] : []);
  for (const statement of reached) {
    for (const target of successors.get(statement) ?? []) if (target) reached.add(target);
  }
  return reached;
}

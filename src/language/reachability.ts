import type { ScriptFlow, Statement } from '../engine/flow';
import { allStatements, bodiesOf, branchesOf } from '../engine/flow-tree';
import type { FlowReader } from './flow-reader';
import { definitionOf } from './statements';
import type { Paths, Successor } from './statements/definition';

/** Warns at the first of each stretch of statements that no path leads to. In doubt, a path exists. */
export function warnOfUnreachable(reader: FlowReader, flow: ScriptFlow): void {
  const reached = reachable(flow);
  const bodies = [...reached].flatMap((statement) => branchesOf(statement).map(([, body]) => body));
  for (const body of [...bodiesOf(flow).map(([, body]) => body), ...bodies]) {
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
  const link = (statement: Statement, next: Successor, afterLoop: Successor): Statement => {
    const paths: Paths = {
      next,
      state,
      afterLoop,
      enter: (body, after) => enter(body, after, afterLoop),
      loop: (body) => enter(body, undefined, next),
    };
    successors.set(statement, definitionOf(statement.type).successors(statement, paths));
    return statement;
  };
  const enter = (body: Statement[] | undefined, next: Successor, afterLoop?: Successor): Successor =>
    (body ?? []).reduceRight<Successor>(
      (following, statement) => link(statement, following, afterLoop),
      next,
    );

  const reached = new Set(bodiesOf(flow).flatMap(([, body]) => enter(body, undefined) ?? []));
  for (const statement of reached) {
    for (const target of successors.get(statement) ?? []) if (target) reached.add(target);
  }
  return reached;
}

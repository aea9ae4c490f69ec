import type { ScriptFlow, Statement } from '../engine/flow';
import { allStatements, branchesOf, membersOf } from '../engine/flow-tree';
import { TRUE_WORD, type FlowReader } from './flow-reader';
import { isGuard } from './script-checks';

/** Where a run goes next. Undefined is nowhere new: the end of the run, or a wait that starts over. */
type Target = Statement | undefined;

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
  const successors = new Map<Statement, Target[]>();

  const link = (statement: Statement, next: Target): Statement => {
    successors.set(statement, targetsOf(statement, next));
    return statement;
  };
  const enter = (body: Statement[] | undefined, next: Target): Target =>
    (body ?? []).reduceRight<Target>((following, statement) => link(statement, following), next);

  const targetsOf = (statement: Statement, next: Target): Target[] => {
    switch (statement.type) {
      case 'exit':
        return [];
      case 'jump':
        return [states.get(statement.label)];
      case 'catch':
      case 'timeout':
        return [enter(statement.then, next)];
      case 'command':
      case 'chain':
        return [enter(statement.then, next), statement.onFatal && enter(statement.onFatal, next)];
      case 'and':
      case 'or':
      case 'composite':
        return statement.members.map((member) => link(member, isGuard(member) ? undefined : next));
      case 'not':
        return [next, ...membersOf(statement).map((member) => link(member, undefined))];
      case 'do':
        return [enter(statement.body, next), statement.expire && enter(statement.expire.then, next)];
      case 'if':
        return [enter(statement.then, next), enter(statement.else, next)];
      case 'switch':
        return [...statement.cases.map(([, body]) => enter(body, next)), enter(statement.default, next)];
      case 'while':
        return [enter(statement.body, undefined), TRUE_WORD.test(statement.condition) ? undefined : next];
      case 'for':
        return [enter(statement.body, undefined), next];
      case 'state':
      case 'context':
      case 'trace':
        return [next];
    }
  };

  const start = enter(flow.body, undefined);
  const reached = new Set(start ? [start] : []);
  for (const statement of reached) {
    for (const target of successors.get(statement) ?? []) if (target) reached.add(target);
  }
  return reached;
}

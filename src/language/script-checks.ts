import type { GroupStatement, Member, ScriptFlow, Statement } from '../engine/flow';
import { allStatements, branchesOf, membersOf, memberTree } from '../engine/flow-tree';
import { quote, suggest } from './diagnostics';
import type { FlowReader } from './flow-reader';
import type { Field } from './yaml/field';

/** Checks what statements say about each other. `results` is undefined if the flow declares none. */
export function checkScript(reader: FlowReader, flow: ScriptFlow, results: string[] | undefined): void {
  const statements = allStatements(flow);
  const byId = indexUniquely(reader, statements, 'id', ({ id }) => id);
  const declared = results && new Set(results);
  for (const statement of statements) {
    if (statement.id === 'now' || statement.id === 'last') {
      const message = `"${statement.id}" cannot be an id, because "since: ${statement.id}" has a meaning of its own.`;
      reader.origin(statement, 'id')?.error(message, 'Choose another id.');
    }
    if (statement.type === 'exit' && statement.result !== undefined) {
      checkResult(statement.result, declared, reader.origin(statement, 'exit'));
    } else if (statement.type === 'catch' && statement.since?.type === 'command') {
      checkSince(statement.since.id, byId, reader.origin(statement.pattern, 'since'));
    } else if ('members' in statement) checkGuards(reader, statement);
  }
}

export function refuseFatalResult(name: string, field: Field | undefined): void {
  if (name === 'FATAL')
    field?.error('"FATAL" is what a parent sees when its child fails.', 'Give the result another name.');
}

function checkResult(result: string, declared: Set<string> | undefined, field: Field | undefined): void {
  refuseFatalResult(result, field);
  if (result === 'FATAL' || !declared || declared.has(result)) return;
  field?.error(`${quote(result)} is not among the flow's "results".`, () => {
    return `${suggest(result, declared, 'They are') ?? ''} To allow it, add it to "results".`.trim();
  });
}

function checkSince(id: string, byId: Map<string, Statement>, field: Field | undefined): void {
  const target = byId.get(id);
  if (id === '' || target?.type === 'command') return;
  const message = target
    ? `"since" must name a command, but ${quote(id)} is the "${target.type}" on line ${target.line}.`
    : `No command has the id ${quote(id)}.`;
  field?.error(message, () => {
    const commands = [...byId].filter(([, { type }]) => type === 'command').map(([name]) => name);
    return suggest(id, [...commands, 'now', 'last'], 'Give the command an "id", or use one of');
  });
}

export function isGuard(member: Member): boolean {
  return member.type === 'not' && member.for === undefined;
}

function checkGuards(reader: FlowReader, group: GroupStatement): void {
  // A `for` that could not be read has had its error.
  const guards = group.members.filter((member) => isGuard(member) && !reader.origin(member, 'for'));
  if (guards.length === 0) return;
  const refuse = (member: Member, message: string, fix: string): void =>
    reader.origin(member, member.type)?.report('error', message, fix, 'key');
  if (group.type === 'or') {
    for (const guard of guards)
      refuse(guard, 'Inside "or", "not" needs "for".', 'Add "for" with a duration, such as 5m.');
    return;
  }
  if (guards.length === group.members.length) {
    const fix = 'Add a member for them to guard, or give a "not" a "for".';
    refuse(group, `This "${group.type}" has only guards, so it has nothing to wait for.`, fix);
  }
  for (const member of group.members.flatMap(memberTree)) {
    if (member.type !== 'command' && member.type !== 'chain') continue;
    const message = `A "${member.type}" cannot stand beside the guard on line ${guards[0]?.line}, which would start it over.`;
    refuse(member, message, `Move it before the "${group.type}".`);
  }
}

/** Whether every jump has a state that it may go to. */
export function checkJumps(reader: FlowReader, flow: ScriptFlow): boolean {
  const states = indexUniquely(reader, allStatements(flow), 'state', labelOf);
  const inScope = new Set<string>();
  let sound = true;
  const visit = (statement: Statement): void => {
    if (statement.type === 'jump' && !inScope.has(statement.label)) {
      sound = false;
      if (statement.label !== '') reportJump(statement.label, states, reader.origin(statement, 'jump'));
    }
    membersOf(statement).forEach(visit);
    for (const [, branch] of branchesOf(statement)) visitList(branch);
  };
  const visitList = (body: Statement[]): void => {
    const own = body.flatMap((statement) => labelOf(statement) ?? []).filter((label) => !inScope.has(label));
    for (const label of own) inScope.add(label);
    body.forEach(visit);
    for (const label of own) inScope.delete(label);
  };
  visitList(flow.body);
  return sound;
}

function labelOf(statement: Statement): string | undefined {
  return statement.type === 'state' ? statement.label : undefined;
}

function reportJump(label: string, states: Map<string, Statement>, field: Field | undefined): void {
  const state = states.get(label);
  if (state) {
    const message = `A jump cannot go into a block, and the state ${quote(label)} on line ${state.line} is inside one.`;
    field?.error(message, 'Move the state out of its block, or jump to a state before the block.');
  } else {
    const fix = (): string =>
      suggest(label, states.keys(), 'The states are') ?? 'Add a "state" with that label.';
    field?.error(`There is no state ${quote(label)}.`, fix);
  }
}

function indexUniquely(
  reader: FlowReader,
  statements: Statement[],
  key: 'id' | 'state',
  nameOf: (statement: Statement) => string | undefined,
): Map<string, Statement> {
  const index = new Map<string, Statement>();
  for (const statement of statements.toSorted((a, b) => a.node - b.node)) {
    const name = nameOf(statement);
    if (!name) continue;
    const earlier = index.get(name);
    if (!earlier) index.set(name, statement);
    else {
      const message = `The ${key} ${quote(name)} is already used on line ${earlier.line}.`;
      reader.origin(statement, key)?.error(message, 'Rename one of them.');
    }
  }
  return index;
}

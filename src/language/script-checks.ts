import type { ScriptFlow, Statement } from '../engine/flow';
import { allStatements, branchesOf, membersOf } from '../engine/flow-tree';
import { quote, suggest } from './diagnostics';
import type { FlowReader } from './flow-reader';
import { definitionOf } from './statements';
import type { Field } from './yaml/field';

/** Checks what statements say about each other. `results` is undefined if the flow declares none. */
export function checkScript(reader: FlowReader, flow: ScriptFlow, results: string[] | undefined): void {
  const statements = allStatements(flow);
  const byId = indexUniquely(reader, statements, 'id', ({ id }) => id);
  const script = { reader, byId, results: results && new Set(results) };
  for (const statement of statements) {
    if (statement.id === 'now' || statement.id === 'last') {
      const message = `"${statement.id}" cannot be an id, because "since: ${statement.id}" has a meaning of its own.`;
      reader.origin(statement, 'id')?.error(message, 'Choose another id.');
    }
    definitionOf(statement.type).check?.(statement, script);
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

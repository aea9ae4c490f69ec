import type { ScriptFlow, Statement } from '../engine/flow';
import { allStatements, bodiesOf, branchesOf, membersOf } from '../engine/flow-tree';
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

/** A list that no statement in it may leave, but by its end or a failure. */
interface Enclosure {
  what: string;
  fix: string;
  /** It is the pass of a loop, which `continue` ends. */
  isPass?: true;
}

interface Surroundings {
  /** The states that a jump may go to, and those that only `enclosure` keeps it from. */
  states: Set<string>;
  statesOutside: Set<string>;
  /** Where the nearest loop is, as seen from the enclosure. */
  loop?: 'inside' | 'outside';
  enclosure?: Enclosure;
  isInUndo?: boolean;
}

/** Whether every `jump`, `break`, `continue` and `exit` has somewhere that it may go. */
export function checkJumps(reader: FlowReader, flow: ScriptFlow): boolean {
  const states = indexUniquely(reader, allStatements(flow), 'state', labelOf);
  let sound = true;
  const refuse = (statement: Statement, message: string, fix: string): void => {
    sound = false;
    reader.origin(statement, 'item')?.error(message, fix);
  };
  const visit = (statement: Statement, around: Surroundings): void => {
    const { type } = statement;
    const { enclosure } = around;
    if (enclosure && escapes(statement, around)) {
      refuse(statement, `"${type}" cannot leave ${enclosure.what}.`, enclosure.fix);
    } else if (type === 'jump' && !around.states.has(statement.label)) {
      sound = false;
      if (statement.label !== '') reportJump(statement.label, states, reader.origin(statement, 'jump'));
    } else if ((type === 'break' || type === 'continue') && !around.loop) {
      refuse(statement, `"${type}" is not inside a "for" or a "while".`, 'To end the run, write "exit".');
    } else if (around.isInUndo && 'undo' in statement) {
      reader
        .origin(statement, 'undo')
        ?.report('error', 'An "undo" cannot be undone.', 'Remove the inner one.', 'key');
    }
    for (const member of membersOf(statement)) visit(member, around);
    for (const [name, body] of branchesOf(statement)) visitList(body, within(statement, name, around));
  };
  const visitList = (body: Statement[], around: Surroundings): void => {
    const own = body
      .flatMap((statement) => labelOf(statement) ?? [])
      .filter((label) => !around.states.has(label));
    for (const label of own) around.states.add(label);
    for (const statement of body) visit(statement, around);
    for (const label of own) around.states.delete(label);
  };
  for (const [name, body] of bodiesOf(flow)) {
    visitList(body, within(undefined, name, { states: new Set(), statesOutside: new Set() }));
  }
  return sound;
}

function escapes(statement: Statement, { states, statesOutside, loop, enclosure }: Surroundings): boolean {
  if (statement.type === 'jump') return !states.has(statement.label) && statesOutside.has(statement.label);
  if (statement.type === 'break') return loop === 'outside';
  if (statement.type === 'continue') return loop === 'outside' && !enclosure?.isPass;
  return statement.type === 'exit';
}

/** The surroundings of one of a statement's lists, or of the flow's own. */
function within(owner: Statement | undefined, list: string, around: Surroundings): Surroundings {
  const isLoop = owner?.type === 'for' || owner?.type === 'while';
  const enclosure = enclosureOf(owner, list);
  if (!enclosure) return isLoop ? { ...around, loop: 'inside' } : around;
  return {
    states: new Set(),
    statesOutside: new Set([...around.states, ...around.statesOutside]),
    loop: isLoop || around.loop ? 'outside' : undefined,
    enclosure,
    isInUndo: list === 'undo' || around.isInUndo,
  };
}

function enclosureOf(owner: Statement | undefined, list: string): Enclosure | undefined {
  const letItEnd = 'Let it run to its end, with an "if" around what it should skip.';
  if (list === 'finally') return { what: 'a "finally"', fix: letItEnd };
  if (list === 'undo') return { what: 'an "undo"', fix: letItEnd };
  if (owner?.type === 'parallel')
    return { what: 'a branch of "parallel"', fix: `${letItEnd} "fail" stops all branches.` };
  if (owner?.type !== 'for' || owner.atOnce === undefined) return undefined;
  const fix = '"continue" ends this pass, and "fail" stops them all.';
  return { what: 'a pass that runs side by side with others', fix, isPass: true };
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

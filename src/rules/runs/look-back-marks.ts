import type { Flow, ScriptFlow, Statement } from '../../engine/flow';
import { allStatements, bodiesOf, branchesOf, descendantsOf, isGuard } from '../../engine/flow-tree';
import { earliest } from '../../engine/moment';
import type { Waiting } from '../../engine/run';
import type { RunState } from '../../engine/state';
import type { Topic } from '../../ledger/ledger';
import type { LookBackMarks } from '../../ledger/look-back';
import type { RunRecord } from '../../ledger/records';
import type { FlowIndex } from '../flow-index';

// Which old events a live run may still look back for. Retention keeps those. In doubt, an event is needed.

/** The events of a topic that are after the position, or not before the time. */
export interface Need {
  topic: Topic;
  position?: number | undefined;
  time?: number | undefined;
}

/** Moments of the state from which no wait reads. */
const NOT_READ_FROM = new Set(['clock', 'queued', 'cancel', 'forcedCancel', 'context', 'history', 'names']);
/** Work that can end, or go on, without moving the cursor. */
const UNSETTLED = new Set(['call', 'searching', 'restart']);

/** `isBusy` says that the turn stopped before the run had to wait. */
export function lookBackMarks(
  flow: Flow,
  state: RunState,
  waitingFor: Waiting[],
  isBusy: boolean,
): LookBackMarks | undefined {
  if (flow.kind === 'steps') return undefined;
  const { unwatchedLoops, cleanUpListens } = outlineOf(flow);
  const marks: LookBackMarks = { atLeast: state.cursor.position };
  let isSettled = !isBusy && !cleanUpListens && state.arrived.length === 0 && movesCursor(waitingFor);

  function visit(value: unknown, mark: keyof LookBackMarks): void {
    if (typeof value !== 'object' || value === null) return;
    const fields = value as Record<string, unknown>;
    if (typeof fields.position === 'number' && typeof fields.time === 'number') {
      marks[mark] = Math.min(marks[mark] ?? Infinity, fields.position);
      return;
    }
    for (const [key, inner] of Object.entries(fields)) {
      if (inner === undefined || NOT_READ_FROM.has(key)) continue;
      // A second cursor is that of a pass or a branch that runs beside others.
      if (UNSETTLED.has(key) || key === 'cursor') isSettled = false;
      if (key === 'began' && (typeof fields.node !== 'number' || unwatchedLoops.has(fields.node))) continue;
      visit(inner, key === 'resumes' ? 'resume' : key === 'previous' || key === 'began' ? 'guard' : mark);
    }
  }
  visit(state.script, 'atLeast');
  return { ...marks, cursor: isSettled ? undefined : marks.atLeast };
}

/** What a run needs, if it has no input that it has yet to act on, or if it has. */
export function needsOf(run: RunRecord, flow: Flow, flows: FlowIndex, hasInputs: boolean): Need[] {
  if (flow.kind === 'steps') return [];
  // A run that has taken no turn since release 0.1.0 has no marks, and only its start is known.
  const start = run.seed.cursor.position;
  const { cursor, resume, guard, atLeast } = run.lookBack ?? {
    cursor: movesCursor(run.waitingFor) ? undefined : start,
    resume: start,
    guard: start,
    atLeast: start,
  };
  const position = hasInputs ? atLeast : cursor;
  // While no worker runs, a deadline passes without a turn.
  const time = earliest(...run.waitingFor.map(({ until }) => until));
  const { resumed, guarded } = outlineOf(flow);
  return [
    ...[...withChildren(flow, flows)].flatMap((each) =>
      outlineOf(each).caught.map((topic) => ({ topic, position, time })),
    ),
    ...resumed.map((topic) => ({ topic, position: resume })),
    ...guarded.map((topic) => ({ topic, position: guard })),
  ];
}

function movesCursor(waitingFor: Waiting[]): boolean {
  return (
    waitingFor.length > 0 &&
    waitingFor.every(({ type }) => type === 'event' || type === 'timer' || type === 'expiry')
  );
}

/** A child begins at its parent's cursor. */
function withChildren(flow: ScriptFlow, flows: FlowIndex): Set<ScriptFlow> {
  const all = new Set([flow]);
  for (const parent of all) {
    for (const name of outlineOf(parent).chained) {
      const child = flows.named(name)?.flow;
      if (child?.kind === 'script') all.add(child);
    }
  }
  return all;
}

interface Outline {
  caught: Topic[];
  resumed: Topic[];
  guarded: Topic[];
  chained: string[];
  /** A cancel does not move the cursor, and what runs after it may read on from there. */
  cleanUpListens: boolean;
  /** The `while` loops over which no lone `not` can look back. They may never end, so they must hold nothing. */
  unwatchedLoops: Set<number>;
}

const outlines = new WeakMap<ScriptFlow, Outline>();

function outlineOf(flow: ScriptFlow): Outline {
  const known = outlines.get(flow);
  if (known) return known;
  const statements = allStatements(flow);
  const branches = [...bodiesOf(flow), ...statements.flatMap(branchesOf)];
  const lists = branches.map(([, body]) => body);
  const cleanUp = branches.flatMap(([name, body]) => (name === 'undo' || name === 'finally' ? body : []));
  const catches = statements.filter((statement) => statement.type === 'catch');
  const isUnwatched = (statement: Statement, index: number, list: Statement[]): boolean => {
    const next = list.slice(index + 1).find(({ type }) => type !== 'state');
    return statement.type === 'while' && (next ? !isGuard(next) : list === flow.body);
  };
  const outline = {
    caught: catches.map(({ pattern }) => pattern),
    resumed: catches.filter(({ since }) => since?.type === 'last').map(({ pattern }) => pattern),
    guarded: lists
      .flat()
      .filter(isGuard)
      .flatMap((not) => not.catches.map(({ pattern }) => pattern)),
    chained: statements.flatMap((statement) => (statement.type === 'chain' ? statement.chain.flow : [])),
    cleanUpListens: cleanUp.flatMap(descendantsOf).some(({ type }) => type === 'catch' || type === 'chain'),
    unwatchedLoops: new Set(lists.flatMap((list) => list.filter(isUnwatched)).map(({ node }) => node)),
  };
  outlines.set(flow, outline);
  return outline;
}

import { shorten } from '../context';
import { ask, type Work } from '../effects';
import type { ForStatement, ParallelStatement, WhileStatement } from '../flow';
import { MOST_AT_ONCE, PAGE_ITEMS } from '../limits';
import { StatementFailure } from '../move';
import type { Binding } from '../run';
import { endThread } from './departure';
import { countRound, countsOf, countStep, countUnlessWaited, forgiveSince } from './runaway';
import type { Script } from './script';
import { threadsWithin, type Frame, type Loop } from './state';
import { pageName } from './stored-names';

type Fan = ForStatement | ParallelStatement;

export function* repeatWhile(script: Script, statement: WhileStatement, frame: Frame): Work {
  if (takeCut(frame) === 'break') return;
  countRound(script, statement);
  const { holds } = yield* ask('condition', { template: statement.condition, scope: script.scope });
  if (holds) script.enter(frame, statement, 'do');
}

export function* beginFor(script: Script, statement: ForStatement, frame: Frame): Work {
  const { scope } = script;
  const atOnce = yield* atOnceOf(script, statement);
  const collects = statement.collect !== undefined;
  const site = script.siteOf(statement);
  const { length, paged } = yield* ask('list', { template: statement.list, scope, site, collects });
  frame.loop = {
    ...countsOf(script),
    index: -1,
    length,
    atOnce,
    paged,
    shadowed: script.bindingOf(statement.variable),
  };
  if (!paged) frame.loop.busySteps = undefined;
  script.bind(statement.as);
  yield* goOn(script, statement, frame);
}

export function* beginParallel(script: Script, statement: ParallelStatement, frame: Frame): Work {
  const { length } = statement.branches;
  frame.loop = { ...countsOf(script), index: -1, length, atOnce: length };
  script.bind(statement.as);
  yield* goOn(script, statement, frame);
}

/** A pass has ended, or there is room for another beside those that run. */
export function* resumeLoop(script: Script, statement: Fan, frame: Frame): Work {
  const { loop } = frame;
  const cut = takeCut(frame);
  if (!loop) return;
  if (loop.atOnce === undefined && !cut)
    yield* collect(script, statement, script.siteOf(statement), loop.index);
  if (cut === 'break') loop.length = loop.index + 1;
  yield* goOn(script, statement, frame);
}

/** Whether a statement whose passes run side by side can begin another, or end. */
export function canGoOn({ run }: Script, { loop, threads = [] }: Frame): boolean {
  if (threads.length === 0) return true;
  if (!loop || loop.index + 1 >= loop.length || threads.length >= (loop.atOnce ?? 1)) return false;
  return threadsWithin(run.state.script).length <= MOST_AT_ONCE;
}

/** A pass, a branch or an undo has run to its end. */
export function* finishThread(script: Script): Work {
  const { parent, frame, state } = script.origin ?? {};
  const owner = frame && parent?.statementOf(frame);
  if (parent && state?.index !== undefined && (owner?.type === 'for' || owner?.type === 'parallel')) {
    yield* collect(script, owner, parent.siteOf(owner), state.index);
  }
  endThread(script, { type: 'onward' });
}

function takeCut(frame: Frame): Frame['cut'] {
  const { cut } = frame;
  frame.cut = undefined;
  return cut;
}

function* atOnceOf({ scope }: Script, { atOnce }: ForStatement): Work<number | undefined> {
  if (typeof atOnce !== 'string') return atOnce;
  const { text } = yield* ask('text', { template: atOnce, scope });
  if (/^\s*[1-9]\d*\s*$/.test(text)) return Math.min(Number(text), MOST_AT_ONCE);
  throw new StatementFailure(
    `"atOnce" gave ${JSON.stringify(shorten(text, 60))}, but it needs a whole number from 1.`,
  );
}

function* collect({ scope }: Script, statement: Fan, site: string, index: number): Work {
  if (statement.as === undefined) return;
  yield* ask('collect', {
    template: statement.type === 'for' ? statement.collect : undefined,
    scope,
    site,
    index,
  });
}

function* goOn(script: Script, statement: Fan, frame: Frame): Work {
  const { loop } = frame;
  if (!loop) return;
  if (loop.atOnce !== undefined) countUnlessWaited(script, loop);
  forgiveSince(script, loop);
  if (loop.index + 1 < loop.length) {
    countStep(script, statement);
    beginPass(script, statement, frame, { ...loop, index: ++loop.index });
    return;
  }
  if (statement.as === undefined) return;
  const keys = statement.type === 'parallel' ? statement.branches.map(([name]) => name) : undefined;
  const { binding } = yield* ask('collected', { site: script.siteOf(statement), length: loop.length, keys });
  if (statement.type === 'for' && statement.as === statement.variable) loop.shadowed = binding;
  script.bind(statement.as, binding);
}

function beginPass(script: Script, statement: Fan, frame: Frame, { index, atOnce, paged }: Loop): void {
  const { event, names } = script.state;
  const name = statement.type === 'for' ? 'do' : `branch ${statement.branches[index]?.[0]}`;
  const branch = { owner: statement.node, name, next: 0 };
  if (atOnce === undefined) frame.branch = branch;
  const pass =
    atOnce === undefined ? script : script.spawn(frame, branch, { index, context: [], event, names });
  if (statement.type !== 'for') return;
  const item: Binding = paged
    ? { type: 'stored', name: pageName('list', script.siteOf(statement), index), index: index % PAGE_ITEMS }
    : { type: 'item', list: statement.node, index };
  pass.bind(statement.variable, item);
}

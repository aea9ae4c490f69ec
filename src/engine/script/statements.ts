import { formatDuration } from '../duration';
import { ask, type Work } from '../effects';
import type { DoStatement, ForStatement, Member, Statement, WhileStatement } from '../flow';
import { descendantsOf } from '../flow-tree';
import { deadlineMoment, onDeadline, record, RunEnd, type Wake } from '../move';
import type { Frame } from '../state';
import { nameOf, OpenBlock } from './block';
import { describeStatement, placeOf } from './program';
import type { Script } from './script';

type Action<Kind> =
  | ((script: Script, statement: Kind, frame: Frame) => Work | undefined)
  | ((script: Script, statement: Kind, frame: Frame) => void);

/** What a statement does. It is over when, after `begin` or `resume`, it neither runs a list nor waits. */
interface Meaning<Kind extends Statement> {
  begin: Action<Kind>;
  /** One of its lists has run to the end. */
  resume?: Action<Kind>;
  /** It is over, or the run jumps out of it. */
  leave?: Action<Kind>;
}

const waits: Meaning<Member> = {
  begin: (script, member, frame) => OpenBlock.begin(script, member, frame),
  leave: (script, _member, frame) => frame.block && new OpenBlock(script, frame, frame.block).cancel(),
};

const MEANINGS: { [Type in Statement['type']]?: Meaning<Statement & { type: Type }> } = {
  catch: waits,
  timeout: waits,
  command: waits,
  chain: waits,
  and: waits,
  or: waits,
  composite: waits,
  not: waits,

  do: {
    *begin(script, statement, frame) {
      if (statement.expire) frame.expiry = yield* script.startTimer(statement.expire.after);
      script.enter(frame, statement, 'do');
    },
  },

  state: { begin: () => undefined },

  jump: {
    *begin(script, statement) {
      script.countRound(statement);
      yield* record(script.run, placeOf(statement), { type: 'jump', message: describeStatement(statement) });
      const target = script.program.state(statement.label);
      const holder = script.state.frames.findLast(
        ({ branch }) => branch && branch.owner === target.owner && branch.name === target.name,
      );
      if (!holder) throw new Error(`State ${statement.label} is not in a list that is running.`);
      yield* unwind(script, holder);
      holder.branch = target;
    },
  },

  exit: {
    *begin({ scope }, { result, output }) {
      if (output !== undefined) yield* ask('output', { template: output, scope });
      throw new RunEnd({ status: 'completed', result });
    },
  },

  context: {
    *begin(script, { entries }) {
      script.addContext((yield* ask('context', { entries, scope: script.scope })).context);
    },
  },

  if: {
    *begin(script, statement, frame) {
      const { holds } = yield* ask('condition', { template: statement.condition, scope: script.scope });
      script.enter(frame, statement, holds ? 'then' : 'else');
    },
  },

  switch: {
    *begin(script, statement, frame) {
      const cases = statement.cases.map(([value]) => value);
      const { chosen } = yield* ask('choice', { template: statement.value, cases, scope: script.scope });
      script.enter(frame, statement, chosen === undefined ? 'default' : `case ${chosen}`);
    },
  },

  while: { begin: repeatWhile, resume: repeatWhile },

  for: {
    *begin(script, statement, frame) {
      const { length } = yield* ask('list', {
        template: statement.list,
        node: statement.node,
        scope: script.scope,
      });
      frame.loop = {
        index: -1,
        length,
        shadowed: script.bindingOf(statement.variable),
        busyChains: script.run.state.busyChains?.count,
      };
      nextItem(script, statement, frame);
    },
    resume: nextItem,
    leave: (script, { variable }, { loop }) => loop && script.bind(variable, loop.shadowed),
  },

  trace: {
    *begin({ run, scope }, statement) {
      const { text } = yield* ask('text', { template: statement.message, scope });
      yield* record(run, placeOf(statement), { type: 'trace', message: text });
    },
  },
};

function* repeatWhile(script: Script, statement: WhileStatement, frame: Frame): Work {
  script.countRound(statement);
  const { holds } = yield* ask('condition', { template: statement.condition, scope: script.scope });
  if (holds) script.enter(frame, statement, 'do');
}

function nextItem(script: Script, statement: ForStatement, frame: Frame): void {
  if (!frame.loop) return;
  // A list has an end, so all the chains of its items count as one.
  const { busyChains } = script.run.state;
  if (busyChains) busyChains.count = Math.min(busyChains.count, (frame.loop.busyChains ?? 0) + 1);
  if (++frame.loop.index >= frame.loop.length) return;
  script.countStep(statement);
  script.bind(statement.variable, { type: 'item', list: statement.node, index: frame.loop.index });
  script.enter(frame, statement, 'do');
}

export function* perform(phase: keyof Meaning<Statement>, script: Script, frame: Frame): Work {
  if (frame.node === undefined) return;
  const statement = script.program.at(frame.node);
  const work = (MEANINGS[statement.type] as Meaning<Statement>)[phase]?.(script, statement, frame);
  if (work) yield* work;
}

/** Leaves every statement inside `frame`, innermost first; without it, every statement. */
export function* unwind(script: Script, frame?: Frame): Work {
  const { frames } = script.state;
  for (let top = frames.at(-1); top && top !== frame; top = frames.at(-1)) {
    yield* perform('leave', script, top);
    frames.pop();
  }
}

/** The deadline of a `do`, if this frame is one that has it. */
export function expiryWakes(script: Script, frame: Frame): Wake[] {
  const { expiry, node } = frame;
  if (!expiry || node === undefined) return [];
  const statement = script.program.at(node) as DoStatement;
  const label = `expire ${formatDuration(expiry.after)}`;
  const place = placeOf(statement);
  return [
    onDeadline(script.run, expiry.at, {
      label,
      place,
      *work() {
        yield* record(script.run, place, { type: 'expired', message: label });
        emptyUnreachedNames(script, statement);
        yield* unwind(script, frame);
        frame.expiry = undefined;
        script.moveCursor(deadlineMoment(expiry.at));
        script.enterAfterWait(frame, statement, 'expire');
      },
    }),
  ];
}

/** In a loop, a wait that the deadline cut off must not seem to have happened because it did last time round. */
function emptyUnreachedNames(script: Script, { body }: DoStatement): void {
  const current = script.state.frames.at(-1)?.node ?? 0;
  const inside = body.flatMap(descendantsOf);
  const reached = new Set(inside.filter(({ node }) => node <= current).map(nameOf));
  const running = new Set(
    script.state.frames
      .flatMap(({ block }) => block?.members ?? [])
      .map(({ node }) => nameOf(script.program.at(node))),
  );
  for (const name of inside.map(nameOf)) if (!reached.has(name) && !running.has(name)) script.bind(name);
}

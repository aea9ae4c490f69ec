import { ask, type Work } from '../effects';
import type { Member, Statement } from '../flow';
import { record, StatementFailure } from '../move';
import { OpenBlock } from './block';
import { depart, holdUp } from './departure';
import { beginFor, beginParallel, repeatWhile, resumeLoop } from './loops';
import { describeStatement, placeOf } from './program';
import { countRound } from './runaway';
import type { Script } from './script';
import type { Frame } from './state';
import { startTimer } from './timer';

type Action<Kind> =
  | ((script: Script, statement: Kind, frame: Frame) => Work | undefined)
  | ((script: Script, statement: Kind, frame: Frame) => void);

/** What a statement does. It is over when, after `begin` or `resume`, nothing runs or waits inside it. */
interface Meaning<Kind extends Statement> {
  begin: Action<Kind>;
  /** One of its lists has run to the end. */
  resume?: Action<Kind>;
}

const waits: Meaning<Member> = { begin: (script, member, frame) => OpenBlock.begin(script, member, frame) };

const MEANINGS: { [Type in Statement['type']]: Meaning<Statement & { type: Type }> } = {
  catch: waits,
  timeout: waits,
  command: waits,
  chain: waits,
  ask: waits,
  and: waits,
  or: waits,
  composite: waits,
  not: waits,

  do: {
    *begin(script, statement, frame) {
      if (statement.expire) frame.expiry = yield* startTimer(script, statement.expire.after);
      frame.undoMark = script.run.state.undos?.top;
      script.enter(frame, statement, 'do');
    },
    resume(script, statement, frame) {
      if (statement.finally) holdUp(script, frame, { type: 'onward' });
    },
  },

  state: { begin: () => undefined },

  jump: {
    *begin(script, statement) {
      countRound(script, statement);
      yield* record(script.run, placeOf(statement), { type: 'jump', message: describeStatement(statement) });
      yield* depart(script, { type: 'jump', label: statement.label });
    },
  },

  break: { begin: (script) => depart(script, { type: 'break' }) },
  continue: { begin: (script) => depart(script, { type: 'continue' }) },

  exit: {
    *begin(script, { result, output }) {
      if (output !== undefined) yield* ask('output', { template: output, scope: script.scope });
      yield* depart(script, { type: 'end', outcome: { status: 'completed', result } });
    },
  },

  fail: {
    *begin({ scope }, { message }) {
      throw new StatementFailure((yield* ask('text', { template: message, scope })).text);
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
  for: { begin: beginFor, resume: resumeLoop },
  parallel: { begin: beginParallel, resume: resumeLoop },

  emit: {
    *begin({ run, scope }, statement) {
      const { position } = yield* ask('emit', { statement, scope });
      yield* record(run, placeOf(statement), {
        type: 'emit',
        message: describeStatement(statement),
        event: position,
      });
    },
  },

  store: {
    *begin(script, statement) {
      const { key, binding } = yield* ask('store', {
        statement,
        scope: script.scope,
        site: script.siteOf(statement),
      });
      const deed = statement.delete ? 'deleted' : statement.add === undefined ? 'stored' : 'added to';
      yield* record(script.run, placeOf(statement), { type: 'store', message: `${deed} ${key}` });
      script.bind(statement.as, binding);
    },
  },

  trace: {
    *begin({ run, scope }, statement) {
      const { text } = yield* ask('text', { template: statement.message, scope });
      yield* record(run, placeOf(statement), { type: 'trace', message: text });
    },
  },
};

export function* perform(
  phase: keyof Meaning<Statement>,
  script: Script,
  statement: Statement,
  frame: Frame,
): Work {
  const work = (MEANINGS[statement.type] as Meaning<Statement>)[phase]?.(script, statement, frame);
  if (work) yield* work;
}

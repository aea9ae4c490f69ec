import { shorten } from '../context';
import { ask, type Work } from '../effects';
import type { AskStatement } from '../flow';
import { arrivalFor, closeWait, onInput, openWait, record, type Move } from '../move';
import type { OpenBlock } from './block';
import type { MemberMeaning } from './member';
import { placeOf } from './program';

const LONGEST_SHOWN_TITLE = 200;

export const askMeaning: MemberMeaning<AskStatement> = {
  order: 3,

  *begin(block, statement) {
    const { script } = block;
    const { run, scope, isCleanUp } = script;
    const deadline = block.deadlineAround(statement);
    // The wait is opened last, so that a template error leaves none behind.
    const { id, title, binding } = yield* ask('ask', {
      statement,
      scope,
      wait: run.state.nextWait,
      deadline,
      isCleanUp,
    });
    const state = block.stateOf(statement);
    state.wait = openWait(run);
    state.question = { id, title: shorten(title, LONGEST_SHOWN_TITLE), notifies: binding };
    yield* record(run, placeOf(statement), { type: 'ask', message: title });
    if (statement === block.root) script.bind(statement.as);
  },

  wakes(block, statement) {
    const { run } = block.script;
    const input = arrivalFor(run, block.stateOf(statement).wait);
    if (!input) return [];
    const work = (): Work => takeAnswer(block, statement, input.position);
    return [onInput(run, input, { label: 'answer', place: placeOf(statement), work })];
  },

  waitingFor(block, statement) {
    const { question } = block.stateOf(statement);
    if (!question) return [];
    const description = `answer to ${JSON.stringify(question.title)}`;
    const until = block.deadlineAround(statement);
    return [{ ...placeOf(statement), type: 'question', description, until, questionId: question.id }];
  },
};

/** Runs the next `notify`. All of a group's questions are open by then, so none waits for another's. */
export function notifyMove({ script, state, frame }: OpenBlock): Move | undefined {
  const { node, question } = state.members.find((member) => member.question?.notifies) ?? {};
  if (node === undefined || !question) return undefined;
  const statement = script.program.at(node);
  return {
    label: 'notify',
    place: placeOf(statement),
    work() {
      script.bind('Ask', question.notifies);
      question.notifies = undefined;
      script.enter(frame, statement, 'notify');
      return undefined;
    },
  };
}

function* takeAnswer(block: OpenBlock, statement: AskStatement, position: number): Work {
  const { script } = block;
  const state = block.stateOf(statement);
  const message = `Answered: ${state.question?.title}`;
  yield* record(script.run, placeOf(statement), { type: 'answer', message, event: position });
  closeWait(script.run, state.wait ?? 0);
  state.wait = undefined;
  script.state.event = position;
  script.bind(statement.as, { type: 'event', position });
  yield* block.end(statement);
  script.enterAfterWait(block.frame, statement, 'then');
}

import type { NewContext } from './context';
import type { Chain, Command, Entries, EventPattern, JsonTemplate, TemplateText } from './flow';
import type { EventInput } from './input';
import type { Moment } from './moment';
import type { HistoryEntry, Outcome, Scope } from './run';

/**
 * All that the interpreter cannot do by itself: each entry is a question and its answer. Answers are kept in
 * Temporal's histories, so they are a stored format.
 */
interface Exchanges {
  text: [{ template: TemplateText; scope: Scope }, { text: string }];
  condition: [{ template: TemplateText; scope: Scope }, { holds: boolean }];
  choice: [{ template: TemplateText; scope: Scope; cases: string[] }, { chosen?: string }];
  duration: [{ template: TemplateText; scope: Scope }, { milliseconds: number }];
  context: [{ entries: Entries<TemplateText>; scope: Scope }, { context: NewContext }];
  /** Keeps the list of the `for` with this node number. */
  list: [{ template: TemplateText; scope: Scope; node: number }, { length: number }];
  /** Keeps the run's output. */
  output: [{ template: JsonTemplate; scope: Scope }, object];
  /** Tests the scope's event against a step. There is a context if it fits. */
  test: [{ pattern: EventPattern; scope: Scope }, { context?: NewContext }];
  send: [Sending & { command: Command; wait?: number }, Queued & { timeout?: number; delay?: number }];
  /** Offers a command again, as it was first rendered. */
  resend: [{ actionId: string; wait: number; clock: Moment; deadline?: number; timeout?: number }, Queued];
  /** Gives up on a command, and logs a FATAL result in its place. */
  timeOut: [{ actionId: string; message: string }, { position: number }];
  chain: [Sending & { chain: Chain; wait: number; cursor: Moment }, { childId?: string }];
  /** Opens a wait, and begins to look back for its event. */
  listen: [Search & { pattern: EventPattern; scope: Scope; line: number }, Found & { match?: Entries }];
  /** Goes on with an open wait. */
  search: [Search, Found];
  /** Counts the catching of this event as a lap. */
  lap: [{ position: number }, { pauseUntil?: number }];
}

interface Sending {
  step: string;
  scope: Scope;
  clock: Moment;
  /** The earliest deadline around it. */
  deadline?: number;
  /** The index of a trigger step, whose values were rendered when its event was accepted. */
  prepared?: number;
}

interface Queued {
  actionId: string;
  queued: Moment;
}

interface Search {
  wait: number;
  from: Moment;
  /** Look only this far, and never wait. */
  until?: Moment;
}

/** With neither field the search is over. Unless it had an `until`, the event will then come as an input. */
export interface Found {
  found?: EventInput;
  /** Nothing fits up to here, and there is more to search. */
  searchedTo?: Moment;
}

export type QuestionType = keyof Exchanges;
export type Question<Type extends QuestionType = QuestionType> = {
  [T in Type]: { type: T } & Exchanges[T][0];
}[Type];
export type Reply<Type extends QuestionType> = Exchanges[Type][1];

export interface Answer {
  to: QuestionType;
  reply?: Reply<QuestionType>;
  error?: string;
}

/** An effect that needs no answer. */
export type Notice =
  | { type: 'record'; entry: HistoryEntry }
  | { type: 'caught'; position: number }
  | { type: 'unlisten'; wait: number }
  | { type: 'withdraw'; actionId: string }
  | { type: 'cancelChild'; childId: string }
  | { type: 'end'; outcome: Outcome; cursor: Moment; waited: boolean };

type Effect = { question: Question; notice?: undefined } | { notice: Notice; question?: undefined };

/** A piece of the interpreter. It yields effects as plain data, and whoever drives it performs them. */
export type Work<Result = void> = Generator<Effect, Result, Answer | undefined>;

/** A question was answered with an error, such as a template's. */
export class FailedQuestion extends Error {}

export function* ask<Type extends QuestionType>(type: Type, details: Exchanges[Type][0]): Work<Reply<Type>> {
  const answer = yield { question: { type, ...details } as Question };
  if (answer?.to !== type) {
    throw new Error(`The run asks "${type}" where its history answers "${answer?.to ?? 'nothing'}".`);
  }
  if (answer.error !== undefined) throw new FailedQuestion(answer.error);
  return answer.reply as Reply<Type>;
}

export function* tell(notice: Notice): Work {
  yield { notice };
}

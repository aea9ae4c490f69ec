import type { NewContext } from './context';
import type { AskStatement, Chain, Command, ContextTemplates, EmitStatement, Entries } from './flow';
import type { EventPattern, JsonTemplate, Statement, StoreStatement, TemplateText } from './flow';
import type { EventInput, ResultInput } from './input';
import type { Moment } from './moment';
import type { Binding, HistoryEntry, Outcome, Scope } from './run';
import type { RetryPoint } from './state';

/**
 * All that the interpreter cannot do by itself: each entry is a question and its answer. Answers are kept in
 * Temporal's histories, so they are a stored format.
 */
interface Exchanges {
  text: [{ template: TemplateText; scope: Scope }, { text: string }];
  condition: [{ template: TemplateText; scope: Scope }, { holds: boolean }];
  choice: [{ template: TemplateText; scope: Scope; cases: string[] }, { chosen?: string }];
  duration: [{ template: TemplateText; scope: Scope }, { milliseconds: number }];
  instant: [{ template: TemplateText; scope: Scope }, { time: number }];
  context: [{ entries: ContextTemplates; scope: Scope }, { context: NewContext }];
  /** Keeps the list of a `for`. Release 0.1.0 answered without `paged`. */
  list: [
    { template: TemplateText; scope: Scope; site: string; collects: boolean },
    { length: number; paged?: true },
  ];
  /** Keeps what one pass gives: its template's value, or else its context. */
  collect: [{ template?: JsonTemplate; scope: Scope; site: string; index: number }, object];
  /** Joins what the passes gave into a list or, with `keys`, a map. */
  collected: [{ site: string; length: number; keys?: string[] }, { binding: Binding }];
  /** Takes the latest undo of a thread and its passes, from the number `from` down to just above `mark`. */
  undo: [{ path: string; from: number; mark: number }, { next: number; undo?: ArmedUndo }];
  emit: [{ statement: EmitStatement; scope: Scope }, { position: number }];
  store: [{ statement: StoreStatement; scope: Scope; site: string }, { key: string; binding?: Binding }];
  ask: [Asking, { id: string; title: string; binding?: Binding }];
  /** How long a failed result asks to be left alone. */
  retryAfter: [{ position: number }, { milliseconds?: number }];
  /** If the cancelled child is cleaning up, its end will answer this wait. */
  awaitChild: [{ childId: string; wait: number }, { isCleaningUp: boolean }];
  /** Where the run that this one retries failed, and the results that it never acted on. */
  retryPoint: [object, { point: RetryPoint; results: ResultInput[] }];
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
  /** It is part of an `undo` or a `finally`, which a cancel spares. */
  isCleanUp?: true;
}

interface Asking extends Pick<Sending, 'scope' | 'deadline' | 'isCleanUp'> {
  statement: AskStatement;
  wait: number;
}

/** An undo, with the variables of the moment at which it was armed. */
export interface ArmedUndo {
  node: number;
  context: Entries;
  names: Entries<Binding>;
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
  | { type: 'closeQuestion'; id: string }
  | { type: 'arm'; number: number; path: string; node: number; undo: Statement[]; scope: Scope }
  /** `point` is part of the live state, so it must be copied at once. */
  | { type: 'retryPoint'; point: RetryPoint }
  /** With `cutShort`, the children that are still cleaning up end too. */
  | { type: 'end'; outcome: Outcome; cursor: Moment; waited: boolean; cutShort?: true };

type Effect = { question: Question; notice?: undefined } | { notice: Notice; question?: undefined };

/** A piece of the interpreter. It yields effects as plain data, and whoever drives it performs them. */
export type Work<Result = void> = Generator<Effect, Result, Answer | undefined>;

/** A question was answered with an error, such as a template's. */
export class FailedQuestion extends Error {}

/** The error of a question whose templates were given up, so that they do not outlast their run's cancel. */
export const CANCELLED_WHILE_RENDERING = 'The run was cancelled while its templates were being rendered.';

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

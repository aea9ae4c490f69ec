import type { Entries, InputSchema } from '../engine/flow';

/** What an `ask` has put to people. A stored format. */
export interface QuestionRecord {
  id: string;
  runId: string;
  flow: string;
  /** The number of the run's wait for the answer. */
  wait: number;
  step?: string;
  line?: number;
  title: string;
  choices: string[];
  fields?: Entries<InputSchema>;
  askedAt: number;
  /** From this time on no answer counts. */
  deadline?: number;
  /** The secret part of its link. Whoever has it can answer. */
  token: string;
  /** An `undo` or a `finally` asked it. Only a forced cancel closes it. */
  isCleanUp?: true;
  closedAt?: number;
  answer?: { choice?: string; by?: string };
}

/** The questions that runs have put to people. Closed ones are kept for a while, to tell a late answer why it is refused. */
export interface Questions {
  get(id: string): Promise<QuestionRecord | undefined>;
  put(question: QuestionRecord): Promise<void>;
  openOf(runId: string): Promise<QuestionRecord[]>;
}

export function isOpen({ closedAt, deadline = Infinity }: QuestionRecord, now: number): boolean {
  return closedAt === undefined && now < deadline;
}

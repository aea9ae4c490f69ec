import type { QuestionRecord, Questions } from '../ledger/questions';
import { Groups } from './groups';
import type { LedgerObserver } from './observer';
import { copy, done, give } from './stored';

export class MemoryQuestions implements Questions {
  readonly records = new Map<string, QuestionRecord>();
  private readonly openByRun = new Groups<QuestionRecord>();

  constructor(private readonly observer: LedgerObserver) {}

  get(id: string): Promise<QuestionRecord | undefined> {
    return give(this.records.get(id));
  }

  put(given: QuestionRecord): Promise<void> {
    const question = copy(given);
    if (!this.records.has(question.id)) this.observer.question?.(question);
    this.openByRun.file(question.id, question, question.closedAt === undefined ? question.runId : undefined);
    return done(this.records.set(question.id, question));
  }

  openOf(runId: string): Promise<QuestionRecord[]> {
    return give(this.openByRun.get(runId));
  }
}

import type { QuestionRecord, Questions } from '../../ledger/questions';
import { decode, keyOf } from '../keys';
import type { Database } from '../schema';
import type { LogTransaction } from './transaction';

export async function getQuestion(
  database: Database,
  column: 'id' | 'token',
  value: string,
): Promise<QuestionRecord | undefined> {
  const row = await database
    .selectFrom('questions')
    .select('data')
    .where(column, '=', keyOf(value))
    .executeTakeFirst();
  return row && decode<QuestionRecord>(row.data);
}

export class SqlQuestions implements Questions {
  constructor(private readonly transaction: LogTransaction) {}

  get(id: string): Promise<QuestionRecord | undefined> {
    return getQuestion(this.transaction.database, 'id', id);
  }

  async put(question: QuestionRecord): Promise<void> {
    const { id, runId, token, deadline = null, closedAt = null } = question;
    const columns = { closed_at: closedAt, data: JSON.stringify(question) };
    await this.transaction.database
      .insertInto('questions')
      .values({ id, run_id: runId, token, deadline, ...columns })
      .onConflict((conflict) => conflict.column('id').doUpdateSet(columns))
      .execute();
  }

  async openOf(runId: string): Promise<QuestionRecord[]> {
    const rows = await this.transaction.database
      .selectFrom('questions')
      .select('data')
      .where('run_id', '=', runId)
      .where('closed_at', 'is', null)
      .execute();
    return rows.map(({ data }) => decode<QuestionRecord>(data));
  }
}

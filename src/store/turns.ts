import type { Database } from './schema';

/** The replies that runs were given, as JSON text. A repeated turn gets the same one, and does nothing. */
export class TurnReplies {
  constructor(private readonly database: Database) {}

  async get(runId: string, turn: number): Promise<string | undefined> {
    const row = await this.database
      .selectFrom('run_turns')
      .select('reply')
      .where('run_id', '=', runId)
      .where('turn', '=', turn)
      .executeTakeFirst();
    return row?.reply;
  }

  async add(runId: string, turn: number, reply: string): Promise<void> {
    await this.database.insertInto('run_turns').values({ run_id: runId, turn, reply }).execute();
  }

  async forgetBefore(runId: string, turn: number): Promise<void> {
    await this.database
      .deleteFrom('run_turns')
      .where('run_id', '=', runId)
      .where('turn', '<', turn)
      .execute();
  }
}

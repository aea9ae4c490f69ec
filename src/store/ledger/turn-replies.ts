import type { RunStart } from '../../engine/turn';
import { decode } from '../keys';
import { getRunValue, type SqlRuns } from './runs';
import type { Database } from '../schema';

/** A run's state after so many turns. With the replies to the later ones, it rebuilds the run's workflow. */
export type Checkpoint = Required<Pick<RunStart, 'turns' | 'state'>>;

const CHECKPOINT = 'checkpoint';

export async function getCheckpoint(database: Database, runId: string): Promise<Checkpoint | undefined> {
  const json = await getRunValue(database, runId, CHECKPOINT);
  return json === undefined ? undefined : decode<Checkpoint>(json);
}

/** The replies that runs were given, as JSON text. A repeated turn gets the same one, and does nothing. */
export class TurnReplies {
  constructor(
    private readonly database: Database,
    private readonly runs: SqlRuns,
  ) {}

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

  /** Replaces the replies that led to it. */
  async checkpoint(runId: string, checkpoint: Checkpoint): Promise<void> {
    await this.runs.putValue(runId, CHECKPOINT, JSON.stringify(checkpoint));
    await this.database
      .deleteFrom('run_turns')
      .where('run_id', '=', runId)
      .where('turn', '<=', checkpoint.turns)
      .execute();
  }
}

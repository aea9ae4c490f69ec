import type { RunStart } from '../../engine/turn';
import type { Session } from '../commits/session';
import { statement } from '../commits/statement';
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
    private readonly session: Session,
    private readonly runs: SqlRuns,
  ) {}

  async get(runId: string, turn: number): Promise<string | undefined> {
    const select = statement('select reply from run_turns where run_id = ? and turn = ?', runId, turn);
    return (await this.session.select<{ reply: string }>(select))[0]?.reply;
  }

  add(runId: string, turn: number, reply: string): Promise<void> {
    this.session.writes.insert('run_turns', { run_id: runId, turn, reply });
    return Promise.resolve();
  }

  /** Replaces the replies that led to it. */
  async checkpoint(runId: string, checkpoint: Checkpoint): Promise<void> {
    await this.runs.putValue(runId, CHECKPOINT, JSON.stringify(checkpoint));
    const remove = statement('delete from run_turns where run_id = ? and turn <= ?', runId, checkpoint.turns);
    this.session.writes.add('run_turns', remove);
  }
}

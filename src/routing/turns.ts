import type { Outcome } from '../engine/run';
import type { TurnReply, TurnRequest } from '../engine/turn';
import { abortedReply, abortRun, takeTurn } from '../rules';
import type { StoredWorld } from './transactions';

/** A turn holds the log's lock, so it stops at the next move after this long. */
const LONGEST_TURN_MS = 20;
/** Its first moves get longer. On a busy machine every turn would otherwise be cut short, which adds to the load. */
const FIRST_MOVES = 30;
const LONGEST_FIRST_MOVES_MS = 250;

/** Takes a run's turn once. Temporal may redo the workflow task that asked, and then gets the same reply. */
export async function takeTurnOnce(world: StoredWorld, request: TurnRequest): Promise<TurnReply> {
  const { ledger } = world;
  const { runId, turn } = request;
  const run = await ledger.runs.get(runId);
  if (!run) return abortedReply(failure('The database does not know this run.'));

  const stored = turn <= run.turns ? await ledger.turns.get(runId, turn) : undefined;
  if (stored !== undefined) {
    const reply = JSON.parse(stored) as TurnReply;
    // Later turns took inputs out of the outbox, so no signal may come to prompt them again.
    return turn < run.turns ? { ...reply, more: true } : reply;
  }
  if (run.outcome) return abortedReply(run.outcome);
  if (turn !== run.turns + 1) {
    const outcome = failure(
      `Temporal is at turn ${turn} of this run, and the database at turn ${run.turns + 1}. Was one restored without the other?`,
    );
    await abortRun(ledger, run, outcome);
    return abortedReply(outcome);
  }

  if (request.continued) await ledger.turns.forgetBefore(runId, turn);
  const copy = { ...request, state: structuredClone(request.state) };
  const reply = await takeTurn(world, run, copy, turnLimit());
  await ledger.turns.add(runId, turn, JSON.stringify(reply));
  return reply;
}

/** It is asked once before each move. */
function turnLimit(): () => boolean {
  const began = performance.now();
  let moves = 0;
  return () => performance.now() - began > (++moves > FIRST_MOVES ? LONGEST_TURN_MS : LONGEST_FIRST_MOVES_MS);
}

function failure(error: string): Outcome {
  return { status: 'failed', error };
}

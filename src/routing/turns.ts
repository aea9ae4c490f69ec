import type { Outcome } from '../engine/run';
import type { TurnReply, TurnRequest } from '../engine/turn';
import { abortedReply, abortRun, takeTurn } from '../rules';
import type { StoredWorld } from './transactions';

/** A turn holds the log's lock, so it stops at the next move after this long. */
const LONGEST_TURN_MS = 20;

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
  const until = performance.now() + LONGEST_TURN_MS;
  const copy = { ...request, state: structuredClone(request.state) };
  const reply = await takeTurn(world, run, copy, () => performance.now() > until);
  await ledger.turns.add(runId, turn, JSON.stringify(reply));
  return reply;
}

function failure(error: string): Outcome {
  return { status: 'failed', error };
}

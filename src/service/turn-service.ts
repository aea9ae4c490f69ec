import { setTimeout as sleep } from 'node:timers/promises';
import { isInTheFuture } from '../clock';
import { CANCELLED_WHILE_RENDERING } from '../engine/effects';
import type { Delivery } from '../engine/input';
import type { RunRecord } from '../ledger/records';
import type { RunState } from '../engine/state';
import type { Outcome } from '../engine/run';
import type { Launch, TurnReply, TurnRequest } from '../engine/turn';
import { abortedReply, abortRun, answerFault, unknownSignalIds, performTurn } from '../rules';
import { INPUT, preparedName } from '../rules/rendering/variables';
import { isDatabaseFailure, type LogTransaction, type Store } from '../store';
import type { RunLogger } from './run-logger';
import type { StoredEnvironment, Transactions } from './transactions';

/** Other writes wait for a turn, so it stops at the next move after this long. */
const LONGEST_TURN_MS = 20;
/** Its first moves get longer. On a busy machine every turn would otherwise be cut short, which adds to the load. */
const FIRST_MOVES = 30;
const LONGEST_FIRST_MOVES_MS = 250;
/** A run that is held up logs every twelfth fault: about once an hour, when its pauses are at their longest. */
const FAULTS_PER_LOG_LINE = 12;
const LONGEST_SLOW_TEMPLATES_MS = 40;
const EARLY_ALARM_PAUSE_MS = 1000;
const MOST_PREFETCHED = 50;
const UNKNOWN_RUN = failure('The database does not know this run.');

/** Takes runs' turns. Only an outage of the database is thrown, for Temporal to retry; any other fault is answered. */
export class TurnService {
  constructor(
    private readonly store: Store,
    private readonly transactions: Transactions,
    private readonly runLogger: RunLogger,
  ) {}

  async take(request: TurnRequest): Promise<TurnReply> {
    if (isInTheFuture(request.alarm ?? 0)) {
      // Temporal's clock has stepped ahead. The workflow asks again at once, for as long as that lasts.
      await sleep(EARLY_ALARM_PAUSE_MS);
      return this.take({ ...request, alarm: undefined });
    }
    try {
      return await this.transactions.run((env) => takeTurnOnce(env, request), {
        prefetch: (ledger) => prefetchTurn(ledger, request),
        interruption: this.onCancel(request),
      });
    } catch (error) {
      if (isDatabaseFailure(error)) throw error;
      return this.afterFault(request, error);
    }
  }

  /** A cancel fails the slow statement that it finds, but none of those that clean up after it. */
  private onCancel({ runId, state }: TurnRequest): () => Promise<string | undefined> {
    let isHeard = state.cancel !== undefined;
    return async () => {
      if (isHeard || !(await this.store.deliveries.getRun(runId))?.cancel) return undefined;
      isHeard = true;
      return CANCELLED_WHILE_RENDERING;
    };
  }

  private async afterFault(request: TurnRequest, error: unknown): Promise<TurnReply> {
    const { runId, faults = 0 } = request;
    const { run, reply } = await this.transactions.run(async (env) => {
      const run = await env.ledger.runs.get(runId);
      return {
        run,
        reply: run ? await answerFault(env, run, request, String(error)) : abortedReply(UNKNOWN_RUN),
      };
    });
    // The relay holds back a run's signals, its cancel too, until a turn has taken in its start.
    if (run?.turns === 0) await this.store.deliveries.dropStart(runId);
    if (run && faults % FAULTS_PER_LOG_LINE === 0) this.runLogger.heldUp(run, error);
    return reply;
  }
}

/** What most turns read. The signals have yet to be checked, so their positions may be anything. */
function prefetchTurn(
  { runs, outbox, log }: LogTransaction,
  { runId, state, inbox }: TurnRequest,
): Promise<unknown>[] {
  const positions = [
    state.seed?.trigger?.position,
    state.script?.event,
    ...inbox.map(({ position }) => position),
  ];
  const prepared = state.seed?.steps?.map(({ index }) => preparedName(index)) ?? [];
  return [
    runs.prefetch(runId),
    outbox.prefetch(runId),
    ...((state.steps ?? state.seed?.steps) ? prepared.slice(0, MOST_PREFETCHED) : [INPUT]).map((name) =>
      runs.prefetchValue(runId, name),
    ),
    ...positions
      .slice(0, MOST_PREFETCHED)
      .flatMap((position) =>
        position !== undefined && Number.isSafeInteger(position) ? log.prefetch(position) : [],
      ),
  ];
}

/** Takes a run's turn once. Temporal may redo the workflow task that asked, and then gets the same reply. */
async function takeTurnOnce(env: StoredEnvironment, request: TurnRequest): Promise<TurnReply> {
  const { ledger } = env;
  const { runId, turn } = request;
  const run = await ledger.runs.get(runId);
  if (!run) return abortedReply(UNKNOWN_RUN);

  const stored = turn <= run.turns ? await ledger.turns.get(runId, turn) : undefined;
  if (stored !== undefined) return repeat(env, run, request, JSON.parse(stored) as TurnReply);
  if (run.outcome) return abortedReply(run.outcome);
  if (turn !== run.turns + 1) {
    const outcome = failure(
      `Temporal is at turn ${turn} of this run, and the database at turn ${run.turns + 1}. Was one restored without the other?`,
    );
    // A frozen worker may wake and ask for a turn that is long forgotten. Temporal drops what it makes of this reply.
    if (turn > run.turns) await abortRun(ledger, run, outcome);
    return abortedReply(outcome);
  }

  if (request.continued) await ledger.turns.checkpoint(runId, { turns: turn - 1, state: request.state });
  const copy = { ...request, state: JSON.parse(JSON.stringify(request.state)) as RunState };
  const reply = await performTurn(env, run, copy, turnLimit(env));
  await ledger.turns.add(runId, turn, JSON.stringify({ ...reply, unsignalled: inputsOf(request, reply) }));
  return reply;
}

/** All that a turn took in. Whoever asks for it again may not have had the same signals. */
function inputsOf(
  { inbox }: TurnRequest,
  { delivered, unsignalled = [], strays }: TurnReply,
): Delivery[] | undefined {
  const signalled = inbox
    .filter(({ id }) => id <= delivered && !strays?.includes(id))
    .map((input) => ({ ...input, payload: undefined }));
  return unlessEmpty([...signalled, ...unsignalled]);
}

async function repeat(
  { ledger }: StoredEnvironment,
  run: RunRecord,
  { turn, inbox, state }: TurnRequest,
  reply: TurnReply,
): Promise<TurnReply> {
  // A child that has taken a turn must not begin again, as it could in a Temporal that does not know it.
  const children: Launch[] = [];
  for (const launch of reply.children ?? []) {
    const child = await ledger.runs.get(launch.start.runId);
    if (child?.turns === 0 && !child.outcome) children.push(launch);
  }
  const signalled = new Set(inbox.map(({ id }) => id));
  return {
    ...reply,
    unsignalled: unlessEmpty(reply.unsignalled?.filter(({ id }) => !signalled.has(id))),
    // Signals past those that it took in are for a later turn to judge.
    strays: unknownSignalIds(
      { state, inbox: inbox.filter(({ id }) => id <= reply.delivered) },
      reply.unsignalled ?? [],
    ),
    children: unlessEmpty(children),
    // Later turns took inputs out of the outbox, so no signal may come to prompt them again.
    more: turn < run.turns || reply.more,
  };
}

function unlessEmpty<Item>(items: Item[] | undefined): Item[] | undefined {
  return items?.length ? items : undefined;
}

/** Gives the test, made before each move, of whether the turn has used up its time. */
function turnLimit({ memo }: StoredEnvironment): () => boolean {
  const began = performance.now();
  let moves = 0;
  // Those rendered outside the transaction count too, so that a turn has at most one slow statement.
  return () =>
    memo.totalMs > LONGEST_SLOW_TEMPLATES_MS ||
    performance.now() - began > (++moves > FIRST_MOVES ? LONGEST_TURN_MS : LONGEST_FIRST_MOVES_MS);
}

function failure(error: string): Outcome {
  return { status: 'failed', error };
}

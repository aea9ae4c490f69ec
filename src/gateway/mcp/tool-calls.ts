import { createHash } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { currentTime } from '../../clock';
import { RunService } from '../../service';
import type { StoredEnvironment } from '../../service/transactions';
import type { Settings } from '../../settings';
import { Store } from '../../store';
import { SETTINGS } from '../parts.module';

export interface Call {
  /** JSON text. */
  input: string;
  /** The caller's credentials. */
  caller: string;
  /** The same for a request that is sent twice. */
  request: string;
  /** The caller's own name for the call. */
  key?: string;
  signal: AbortSignal;
}

/** What is stored about the latest call of one tool, by one caller, with one input. */
interface LastCall {
  runId: string;
  request: string;
  time: number;
  answered: boolean;
}

/** Clients without a session reuse request ids, so an id marks a repeat only for this long. */
const SAME_REQUEST_MS = 60_000;
/** How long a client that got no answer may take to try again. */
const RETRY_MS = 10 * 60_000;

/** Starts one run for a call, however it is repeated. MCP gives a call no id that lasts across a client's retries. */
@Injectable()
export class ToolCalls {
  constructor(
    private readonly store: Store,
    private readonly service: RunService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** Finds or starts the call's run, and gives what `answer` makes of it. */
  async once<Answer>(flow: string, call: Call, answer: (runId: string) => Promise<Answer>): Promise<Answer> {
    const { input, caller, request, key, signal } = call;
    const subject = digest(flow, caller, input);
    if (key !== undefined) return answer((await this.service.startRun(flow, input, digest(subject, key))).id);

    const last = await this.recall(subject);
    // Calls that race have read the same `last`, so they start under one key, and get one run.
    const runId =
      last && (await this.isRepeatOf(last, request))
        ? last.runId
        : (await this.service.startRun(flow, input, digest(subject, 'after', last?.runId))).id;
    await this.remember(subject, { runId, request, answered: false }, last?.runId);
    const result = await answer(runId);
    if (!signal.aborted) await this.remember(subject, { runId, request, answered: true });
    return result;
  }

  private async isRepeatOf(last: LastCall, request: string): Promise<boolean> {
    const age = currentTime() - last.time;
    if (last.request === request && age < SAME_REQUEST_MS) return true;
    if (!last.answered && age < RETRY_MS) return true;
    const run = await this.store.runs.get(last.runId);
    return run !== undefined && !run.outcome;
  }

  private recall(subject: string): Promise<LastCall | undefined> {
    return this.service.transactions.run((env) => this.read(env, subject));
  }

  /** A slow call must not overwrite the record of a later run. So it replaces only its own, or `previous`. */
  private remember(subject: string, call: Omit<LastCall, 'time'>, previous?: string): Promise<void> {
    return this.service.transactions.run(async (env) => {
      const stored = await this.read(env, subject);
      if (stored && stored.runId !== call.runId && stored.runId !== previous) return;
      const record = JSON.stringify({ ...call, time: env.now() });
      await env.ledger.idempotencyKeys.remember(['tool', subject], record, env.now());
    });
  }

  private async read(env: StoredEnvironment, subject: string): Promise<LastCall | undefined> {
    const since = env.now() - this.settings.idempotencyWindowMs;
    const record = await env.ledger.idempotencyKeys.recall(['tool', subject], since);
    return record === undefined ? undefined : (JSON.parse(record) as LastCall);
  }
}

function digest(...parts: (string | undefined)[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('base64url');
}

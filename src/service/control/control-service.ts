import { currentTime } from '../../clock';
import type { Pause } from '../../ledger/admission';
import { isOpen, type QuestionRecord } from '../../ledger/questions';
import type { RunRecord } from '../../ledger/records';
import { Refusal, type IncomingEvent } from '../../rules';
import * as rules from '../../rules/control';
import type { Page, Store } from '../../store';
import type { StoredEnvironment, Transactions } from '../transactions';

/** Takes on new work, once for each idempotency key. */
type Once = (
  env: StoredEnvironment,
  caller: string[],
  key: string | undefined,
  act: () => Promise<string>,
) => Promise<{ id: string }>;

/** What operators do to flows and runs. Each method resolves once its change is committed, or throws a `Refusal`. */
export class ControlService {
  constructor(
    private readonly store: Store,
    private readonly transactions: Transactions,
    private readonly once: Once,
  ) {}

  retryRun(id: string, by?: string): Promise<{ id: string }> {
    return this.withRun(id, (env, run) => rules.retryRun(env, run, by));
  }

  rerunRun(id: string, by?: string): Promise<{ id: string }> {
    return this.withRun(id, (env, run) => rules.rerunRun(env, run, by));
  }

  /** `input` is JSON text. */
  startWithEvent(
    flow: string,
    { input, event }: { input?: string; event: rules.StandIn },
    key?: string,
  ): Promise<{ id: string }> {
    return this.transactions.run((env) =>
      this.once(
        env,
        ['start', flow],
        key,
        async () => (await rules.startWithEvent(env, flow, event, input)).id,
      ),
    );
  }

  pauseFlow(flow: string, by?: string): Promise<boolean> {
    return this.transactions.run((env) => rules.pauseFlow(env, flow, by));
  }

  resumeFlow(flow: string, held: 'run' | 'drop'): Promise<{ held: number; changed: boolean }> {
    return this.transactions.run((env) => rules.resumeFlow(env, flow, held));
  }

  async pauses(): Promise<Pause[]> {
    return (await this.store.control.pauses()).filter(({ resumed }) => !resumed);
  }

  async answerCommand(actionId: string, event: IncomingEvent, by?: string): Promise<void> {
    await this.transactions.run((env) => rules.answerCommand(env, actionId, event, by));
  }

  /** The open ones. */
  questions(page: { before?: number | undefined; limit: number }): Promise<Page<QuestionRecord>> {
    return this.store.control.openQuestions(currentTime(), page);
  }

  /** Open or not. */
  question(id: string): Promise<QuestionRecord | undefined> {
    return this.store.control.question('id', id);
  }

  /** A link dies with its wait, so this gives only an open question. */
  async questionByToken(token: string): Promise<QuestionRecord | undefined> {
    const question = await this.store.control.question('token', token);
    return question && isOpen(question, currentTime()) ? question : undefined;
  }

  answerQuestion(id: string, answer: rules.QuestionAnswer): Promise<QuestionRecord> {
    return this.transactions.run((env) => rules.answerQuestion(env, id, answer));
  }

  private withRun(
    id: string,
    start: (env: StoredEnvironment, run: RunRecord) => Promise<RunRecord>,
  ): Promise<{ id: string }> {
    return this.transactions.run(async (env) => {
      const run = await env.ledger.runs.get(id);
      if (!run) throw new Refusal('unknown-run', `There is no run ${JSON.stringify(id)}.`);
      return { id: (await start(env, run)).id };
    });
  }
}

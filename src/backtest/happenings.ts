import type { PastRun } from '../ledger/history';
import type { LogEntry } from '../ledger/records';
import type { RuleEnvironment } from '../rules/environment';
import { takeFollowUps, putOff } from '../rules/put-off';
import { answerQuestion } from '../rules/questions';
import { Refusal } from '../rules/refusal';
import { payloadOf } from '../rules/rendering/values';
import { liveVersion, startFrom, startRun } from '../rules/runs/by-hand';
import { abortRun } from '../rules/runs/ending';
import { stringifyJson } from '../template';

// What people did to the real runs, done again to the played ones. What a version refuses simply does not happen.

export async function startAgain(env: RuleEnvironment, { run, trigger, input }: PastRun): Promise<void> {
  const { log } = env.ledger;
  await unlessRefused(() => {
    if (!trigger) return startRun(env, run.flow, input);
    const event = { ...trigger, onlyFor: run.flow };
    const extras = trigger.onlyFor === undefined ? { fallbackInput: input } : { input };
    return startFrom(env, liveVersion(env, run.flow), { ...event, ...log.head }, extras, () =>
      log.append(event),
    );
  });
}

/** Gives a real answer to the played run's open question of the same title, or else to its oldest. */
export async function answerAgain(env: RuleEnvironment, entry: LogEntry): Promise<void> {
  const open = await env.ledger.questions.openOf(entry.awaitedBy ?? '');
  const question = open.find(({ title }) => title === entry.answers) ?? open[0];
  const payload = payloadOf(entry);
  if (!question || !(payload instanceof Map)) return;
  const [choice, by] = [payload.get('choice'), payload.get('by')].map((value) =>
    typeof value === 'string' ? value : undefined,
  );
  await unlessRefused(() =>
    answerQuestion(env, question.id, { choice, by, fields: stringifyJson(payload.get('fields') ?? null) }),
  );
}

/** When a person cancelled the real run. A `restart` or a parent is played, and cancels by itself. */
export function cancelOf({
  run: { cancel, outcome, endedAt = 0 },
}: PastRun): { time: number; position: number; force?: true } | undefined {
  const reason = cancel?.reason ?? (outcome?.status === 'cancelled' ? outcome.error : undefined);
  if (!reason?.startsWith('Cancelled')) return undefined;
  return cancel ?? { time: endedAt, position: Infinity };
}

/** Ends runs whose course is unknown. They give up their keys, but nobody hears of an end that is not theirs. */
export async function abandon({ ledger }: RuleEnvironment, youngestFirst: string[]): Promise<void> {
  for (const id of youngestFirst) {
    const run = await ledger.runs.get(id);
    if (run && !run.outcome)
      await abortRun(ledger, { ...run, parentWait: undefined }, { status: 'cancelled' });
  }
  for (const followUp of takeFollowUps(ledger)) if (followUp.type !== 'runEnded') putOff(ledger, followUp);
}

async function unlessRefused(work: () => Promise<unknown>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
}

import { passKeyOn } from './admission/queues';
import type { RuleEnvironment } from './environment';
import { broadcast } from './events/accept';
import { logRunEnd, logTriggerFailure } from './events/own-events';
import { takeFollowUps, type FollowUp } from './put-off';

/** Flows that restart on each other's ends could cancel one another for ever, without a turn and in one commit. */
const MOST_ROUNDS = 10;

/** Does what has been put off. It must follow each piece of work on a ledger, before the commit. */
export async function followUp(env: RuleEnvironment): Promise<void> {
  const { ledger, limits } = env;
  for (let round = 1, due = takeFollowUps(ledger); due.length > 0; round++, due = takeFollowUps(ledger)) {
    for (const next of due) {
      if (next.type !== 'runEnded' || round <= MOST_ROUNDS) await perform(env, next);
      else {
        const { flow, id } = next.run;
        await ledger.admission.setAlarm({
          type: 'end',
          flow,
          key: id,
          due: env.now() + limits.lapIntervalMs,
        });
      }
    }
  }
}

async function perform(env: RuleEnvironment, next: FollowUp): Promise<void> {
  if (next.type === 'keyFreed') return passKeyOn(env, next.flow, next.key);
  if (next.type === 'emitted') return broadcast(env, next.entry);
  const entry = next.type === 'runEnded' ? logRunEnd(env, next.run) : logTriggerFailure(env, next);
  if (entry) await broadcast(env, entry);
}

import type { AlarmName } from '../../ledger/admission';
import type { RuleEnvironment } from '../environment';
import { putOff } from '../put-off';
import { closeBatch } from './batches';
import { releasePaused } from './pauses';
import { releaseThrottled } from './queues';
import { startScheduled } from './schedules';

/**
 * Does what an alarm stands for, if it is still due, and clears it or sets it again. Any process may try at any time:
 * the alarm changes in the same commit as what it does. Nobody was there to ring alarms up to `missedUntil`.
 */
export async function ringAlarm(env: RuleEnvironment, name: AlarmName, missedUntil: number): Promise<void> {
  const { ledger } = env;
  const alarm = await ledger.admission.alarm(name);
  if (!alarm || alarm.due > env.now()) return;
  switch (alarm.type) {
    case 'schedule':
      return startScheduled(env, alarm, missedUntil);
    case 'batch':
      return closeBatch(env, alarm);
    case 'throttle':
      return releaseThrottled(env, alarm);
    case 'resume':
      return releasePaused(env, alarm.flow);
    case 'end': {
      const run = await ledger.runs.get(alarm.key ?? '');
      if (run) putOff(ledger, { type: 'runEnded', run });
      return ledger.admission.clearAlarm(alarm);
    }
  }
}

import { currentTime } from '../../clock';
import type { Alarm } from '../../ledger/admission';
import type { Logger } from '../../logging';
import { ringAlarm } from '../../rules/control';
import { isDatabaseFailure } from '../../store';
import type { RunService } from '../run-service';

/** A process hears of the alarms that it sets. It looks this often for those of another, which may have died. */
const LONGEST_SLEEP_MS = 5000;
const RETRY_MS = 1000;
/** An alarm that meets a fault steps aside for this long, so that it holds up no other. */
const POSTPONED_MS = 60_000;
const RUNG_AT_ONCE = 16;
/** A time that passed this shortly before an outage ended is merely late. */
const GRACE_MS = 1000;
/** An alarm that is later than this was missed, even though the process was up: it was suspended, or stalled. */
const LONGEST_DELAY_MS = 60_000;

/** Rings alarms when they are due. It sleeps until the earliest, so its cost at rest does not grow with their number. */
export class AlarmClock {
  private awakeSince = currentTime();
  private earliest = Infinity;
  private wake: (() => void) | undefined;
  private isStopped = false;
  private readonly running: Promise<void>;

  constructor(
    private readonly service: RunService,
    private readonly logger: Logger,
  ) {
    service.store.onOwnCommit(({ alarm = Infinity }) => {
      if (alarm >= this.earliest) return;
      this.earliest = alarm;
      this.wake?.();
    });
    this.running = this.run();
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.wake?.();
    await this.running;
  }

  private async run(): Promise<void> {
    while (!this.isStopped) {
      this.earliest = Infinity;
      const next = await this.ringDue().catch((err: unknown) => {
        this.logger.debug({ err }, 'Alarms could not be rung, and will be tried again');
        this.awakeSince = currentTime() + RETRY_MS;
        return this.awakeSince;
      });
      this.earliest = Math.min(this.earliest, next);
      await this.sleep();
    }
  }

  /** Gives the time of the next look. */
  private async ringDue(): Promise<number> {
    const alarms = await this.service.store.control.nextAlarms(RUNG_AT_ONCE);
    const now = currentTime();
    const due = alarms.filter((alarm) => alarm.due <= now);
    const missedUntil = Math.max(this.awakeSince - GRACE_MS, now - LONGEST_DELAY_MS);
    await Promise.all(due.map((alarm) => this.ring(alarm, missedUntil)));
    return due.length > 0 ? now : (alarms[0]?.due ?? Infinity);
  }

  private async ring(alarm: Alarm, missedUntil: number): Promise<void> {
    const { transactions, metrics } = this.service;
    try {
      await transactions.run((env) => ringAlarm(env, alarm, missedUntil));
    } catch (err) {
      if (isDatabaseFailure(err)) throw err;
      metrics.jobFailed();
      this.logger.error(
        { flow: alarm.flow, err },
        `A ${alarm.type} met a fault in Catchflow, and is tried again in a minute`,
      );
      await transactions.run(async ({ ledger: { admission, log } }) => {
        const current = await admission.alarm(alarm);
        if (current) await admission.setAlarm({ ...current, due: log.head.time + POSTPONED_MS });
      });
    }
  }

  private async sleep(): Promise<void> {
    const lookAt = performance.now() + LONGEST_SLEEP_MS;
    do {
      const left = Math.min(this.earliest - currentTime(), lookAt - performance.now());
      if (this.isStopped) return;
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, Math.max(left, 0));
        this.wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    } while (currentTime() < this.earliest && performance.now() < lookAt);
  }
}

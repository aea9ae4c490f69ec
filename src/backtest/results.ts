import type { PastCommand, PastRun } from '../ledger/history';
import type { ActionRecord } from '../ledger/records';

/** Pairs the commands of a played run with those of the real run, each at most once. */
export class RealCommands {
  private readonly unpaired: Set<PastCommand>;

  constructor(commands: PastCommand[]) {
    this.unpaired = new Set(commands);
  }

  get allPaired(): boolean {
    return this.unpaired.size === 0;
  }

  /** The earliest command of the same name: with the same input if there is one, and else of the same step. */
  pair({ packName, name, input, stepId }: ActionRecord): PastCommand | undefined {
    let best: { command: PastCommand; likeness: number } | undefined;
    for (const command of this.unpaired) {
      if (command.packName !== packName || command.name !== name) continue;
      const likeness = 2 * Number(command.input === input) + Number(command.stepId === stepId);
      if (likeness > (best?.likeness ?? -1)) best = { command, likeness };
      if (likeness === 3) break;
    }
    if (best) this.unpaired.delete(best.command);
    return best?.command;
  }
}

/**
 * When the real result is due for a command that is sent `now`. The delay includes the time that a worker took to queue
 * the real command. A command's own time-out does not, so a result that beat it then beats it here.
 */
export function dueTime(
  { sentAt, queuedAt, deadline: realDeadline = Infinity }: PastCommand,
  answeredAt: number,
  now: number,
  deadline = Infinity,
): number {
  const due = now + Math.max(0, answeredAt - sentAt);
  const beatsTimeOut = answeredAt < realDeadline && now + answeredAt - queuedAt < deadline;
  return due >= deadline && beatsTimeOut ? deadline - 1 : due;
}

/** How long the real run kept its key after the last thing that it waited for, until a worker recorded its end. */
export function lagOfEnd({ run, commands, children }: PastRun): number | undefined {
  const { freedKey, seed, cancel, endedAt = 0 } = run;
  if (!freedKey) return undefined;
  const times = [seed.clock.time, freedKey.cursor.time, cancel?.time];
  const answers = [
    ...commands.map(({ result }) => result?.time),
    ...children.map((child) => child.run.endedAt),
  ];
  const past = [...times, ...answers].filter((time) => time !== undefined).filter((time) => time <= endedAt);
  return endedAt - past.reduce((latest, time) => Math.max(latest, time), 0);
}

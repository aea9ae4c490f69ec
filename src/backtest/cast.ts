import { hash } from 'node:crypto';
import type { PastRun } from '../ledger/history';
import type { LogEntry, RunRecord } from '../ledger/records';
import { causeOf, type Past } from './past';
import { RealCommands } from './results';

/** A run that is being played, with the real run that it stands for. */
export interface Role {
  real?: PastRun;
  commands: RealCommands;
  /** The real event that starts it. */
  eventId?: string;
  /** How many random numbers it has drawn, and how many children it has had of each flow. */
  drawn: number;
  children: Map<string, number>;
}

/**
 * Names the runs of one side. A run gets the id of the real run that had the same cause, so that events which name it
 * still reach it. Any other gets an id that follows from its cause, and so is the same on both sides.
 */
export class Cast {
  readonly roles = new Map<string, Role>();
  /** The real runs that have been played. */
  readonly claimed = new WeakSet<PastRun>();
  /** The position in the real log of each entry that stems from there, by its position here. */
  readonly realPositions = new Map<number, number>();
  /** The real run that is about to be started by hand. */
  byHand: PastRun | undefined;

  constructor(
    private readonly past: Past,
    private readonly isTaken: (id: string) => boolean,
  ) {}

  name(flow: string, cause: LogEntry | undefined, parent: RunRecord | undefined): string {
    const position = cause && this.realPositions.get(cause.position);
    const [key, real] = cause ? this.caused(flow, causeOf(cause, position)) : this.uncaused(flow, parent);
    let id = real?.run.id ?? '';
    for (let repeat = 0; id === '' || (!real && this.isTaken(id)); repeat++)
      id = `${flow.toLowerCase().replace(/[^a-z\d]+/g, '-')}-new${hash('sha256', `${key} ${repeat}`).slice(0, 12)}`;
    if (real) this.claimed.add(real);
    const commands = new RealCommands(real?.commands ?? []);
    this.roles.set(id, { real, commands, eventId: position?.toString(), drawn: 0, children: new Map() });
    return id;
  }

  private caused(flow: string, cause: string): [key: string, real?: PastRun] {
    return [`${flow} ${cause}`, this.past.runsFor(flow, cause).find((real) => !this.claimed.has(real))];
  }

  private uncaused(flow: string, parent: RunRecord | undefined): [key: string, real?: PastRun] {
    const role = parent && this.roles.get(parent.id);
    if (!role) return [flow, this.byHand];
    const earlier = role.children.get(flow) ?? 0;
    role.children.set(flow, earlier + 1);
    const real = role.real?.children.find((child) => child.run.flow === flow && !this.claimed.has(child));
    return [`${flow} ${parent.id} ${earlier}`, real];
  }
}

/** The same for the same seed, from 0 up to 1. */
export function randomFrom(seed: string): number {
  return hash('sha256', seed, 'buffer').readUIntBE(0, 6) / 2 ** 48;
}

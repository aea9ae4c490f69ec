import { Agenda } from '../simulator/agenda';

/** A result, a cancel or the freeing of a key. Among those of one millisecond, the real log gives the order. */
export interface Planned {
  position: number;
  perform(): Promise<unknown>;
}

/** What is still to happen to the played runs, by name. */
export class Planner {
  private readonly planned = new Map<string, Planned>();
  private readonly agenda = new Agenda();

  get nextDue(): number {
    return this.agenda.next;
  }

  get names(): Set<string> {
    return new Set(this.planned.keys());
  }

  add(name: string, time: number, planned: Planned): void {
    this.planned.set(name, planned);
    this.agenda.set(name, time);
  }

  /** Removes what is due, up to a position, and gives it in order. */
  take(now: number, lastPosition: number): Planned[] {
    const due: Planned[] = [];
    for (const name of this.agenda.take(now)) {
      const planned = this.planned.get(name);
      if (planned && planned.position > lastPosition) this.agenda.set(name, now);
      else if (planned && this.planned.delete(name)) due.push(planned);
    }
    return due.sort((a, b) => a.position - b.position || 0);
  }
}

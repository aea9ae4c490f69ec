import { createHash } from 'node:crypto';
import type { Peers } from '../store';

/**
 * Divides the runs among the relays, so that each start and signal is sent once, and eager starts load every worker
 * alike. Relays may disagree for a moment: a run is then served twice, or a little later.
 */
export class RunSharding {
  private stalled = false;

  constructor(private readonly peers: Peers) {}

  /** The others take over from a relay that is stalled. */
  report(stalled: boolean): void {
    this.stalled = stalled;
    this.peers.setRelay(stalled ? 'stalled' : 'delivering');
  }

  leave(): void {
    this.peers.setRelay(undefined);
  }

  /** A test for whether a run is this relay's, as things stand now. */
  owner(): (runId: string) => boolean {
    const { rank, count } = this.place();
    return (runId) =>
      count === 1 || createHash('sha256').update(runId).digest().readUInt32BE() % count === rank;
  }

  relays(): number {
    return this.place().count;
  }

  /** True of one relay, which does what needs doing only once. */
  leads(): boolean {
    return this.place().rank === 0;
  }

  private place(): { rank: number; count: number } {
    // When Temporal is slow they all stall, and taking over from each other would only add to its load.
    const others = this.peers
      .list()
      .filter(({ relay }) => relay === 'delivering' || (relay === 'stalled' && this.stalled));
    return { rank: others.filter(({ id }) => id < this.peers.id).length, count: others.length + 1 };
  }
}

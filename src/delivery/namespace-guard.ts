import type { Logger } from '../logging';
import { nameSetting } from '../settings';
import type { Store } from '../store';
import type { RunClient } from '../temporal/run-client';

/** A check that takes this long may be waiting out an outage, after which another Temporal could answer. */
const DOUBT_AFTER_MS = 1000;

interface NamespaceGuardOptions {
  store: Store;
  workflows: RunClient;
  logger: Logger;
  /** The id of a namespace to which the operator lets the runs move. */
  moveTo: string | undefined;
}

/**
 * Keeps a process from working against the wrong Temporal. The database records the id of the namespace that holds its
 * runs. In any other namespace every run would look lost, and new ones would be stranded.
 */
export class NamespaceGuard {
  private confirmed = false;
  private checking: Promise<void> | undefined;
  private seen: string | undefined;
  private reported: string | undefined;

  constructor(private readonly options: NamespaceGuardOptions) {}

  /** Rejects unless this Temporal is the one that holds the runs. It costs nothing while the latest check stands. */
  async require(): Promise<void> {
    if (!this.confirmed) await this.check();
  }

  /** Asks afresh, since another Temporal can take over the address of the first. */
  check(): Promise<void> {
    return (this.checking ??= this.compare().finally(() => (this.checking = undefined)));
  }

  private async compare(): Promise<void> {
    const { store, workflows, logger, moveTo } = this.options;
    const doubt = setTimeout(() => (this.confirmed = false), DOUBT_AFTER_MS).unref();
    try {
      const found = await workflows.namespaceId();
      const owner = await store.namespace.get();
      // Only at first sight, or two workers on different Temporals would take the runs from each other in turns.
      const moved =
        found === owner || found === this.seen
          ? undefined
          : await store.namespace.move(found, found === moveTo);
      this.seen = found;
      if (moved !== undefined && owner !== undefined) {
        logger.warn(
          { from: owner, to: found, runs: moved },
          'The runs have moved to another Temporal namespace',
        );
      }
      if (found !== owner && moved === undefined) this.refuse(found, owner);
      this.confirmed = true;
      this.reported = undefined;
    } catch (error) {
      this.confirmed = false;
      throw error;
    } finally {
      clearTimeout(doubt);
    }
  }

  private refuse(found: string, owner: string | undefined): never {
    const message =
      `This is not the Temporal that holds the runs: its namespace has the id ${found}, not ${owner}. ` +
      'Events are kept, and no run advances. Connect to the right Temporal, or move the runs to this one by ' +
      `setting ${nameSetting('temporalMoveTo')} to ${found}`;
    if (this.reported !== found) this.options.logger.error(message);
    this.reported = found;
    throw new Error(message);
  }
}

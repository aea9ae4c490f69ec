import { AuditReader } from './readers/audit-reader';
import type { Changes, OwnChanges } from './ledger/changes';
import type { StoreOptions } from './connection/connect';
import { openDatabase, ping } from './connection/open';
import { DatastoreRepository } from './catalog/datastore';
import { DeliveryRepository } from './coordination/deliveries';
import { EventReader } from './readers/event-reader';
import { FlowRepository } from './catalog/flows';
import { LeaseRepository } from './coordination/leases';
import { NamespaceRepository } from './coordination/namespace';
import { LoadReader } from './readers/load-reader';
import { LogWriter, type Prefetch, type Write } from './ledger/log-writer';
import { OverviewReader } from './readers/overview-reader';
import { OperatingStore } from './operating';
import { PackRepository } from './catalog/packs';
import { Peers } from './connection/peers';
import { ControlStore } from './control-store';
import { QueueProbe } from './coordination/queues';
import { RunReader } from './readers/run-reader';
import { runningRuns } from './retention/look-backs';
import type { Database, Dialect } from './schema';

export class Store {
  readonly packs: PackRepository;
  readonly flows: FlowRepository;
  readonly datastore: DatastoreRepository;
  readonly deliveries: DeliveryRepository;
  readonly namespace: NamespaceRepository;
  readonly peers: Peers;
  readonly queues: QueueProbe;
  readonly runs: RunReader;
  readonly events: EventReader;
  readonly audit: AuditReader;
  readonly load: LoadReader;
  readonly leases: LeaseRepository;
  readonly overview: OverviewReader;
  readonly operating: OperatingStore;
  readonly control: ControlStore;
  private readonly writer: LogWriter;
  private readonly listeners = new Set<(changes: Changes) => void>();
  private readonly ownListeners: ((changes: OwnChanges) => void)[] = [];
  private queueListener: ((packs: string[]) => boolean) | undefined;

  constructor(
    private readonly database: Database,
    readonly dialect: Dialect,
    databaseUrl?: string,
  ) {
    const announce = (changes: Changes): void => {
      for (const listener of this.listeners) listener(changes);
    };
    this.peers = new Peers(databaseUrl, announce);
    this.writer = new LogWriter(database, dialect, {
      onQueued: (packs) => packs.length > 0 && this.queueListener?.([...packs]) === true,
      onCommit: (changes) => {
        announce(changes);
        this.peers.tell(changes);
        for (const listener of this.ownListeners) listener(changes);
      },
    });
    this.packs = new PackRepository(database, this.writer);
    this.flows = new FlowRepository(database, this.writer);
    this.datastore = new DatastoreRepository(database, this.writer);
    this.deliveries = new DeliveryRepository(database, dialect, this.writer);
    this.control = new ControlStore(database, this.writer);
    this.queues = new QueueProbe(database);
    this.namespace = new NamespaceRepository(database, this.writer);
    this.runs = new RunReader(database, dialect);
    this.events = new EventReader(database, dialect);
    this.audit = new AuditReader(database);
    this.load = new LoadReader(database);
    this.leases = new LeaseRepository(database);
    this.overview = new OverviewReader(database);
    this.operating = new OperatingStore(database, dialect, this.writer);
  }

  /** Inside `write`, read only through its transaction: SQLite has one connection, and would wait on itself. */
  write<Result>(write: Write<Result>, prefetch?: Prefetch): Promise<Result> {
    return this.writer.write(write, prefetch);
  }

  /** Hears the commits of other processes too, though it may miss some. Gives back the function that unsubscribes. */
  onCommit(listener: (changes: Changes) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Hears each commit of this process, once. */
  onOwnCommit(listener: (changes: OwnChanges) => void): void {
    this.ownListeners.push(listener);
  }

  /**
   * Hears of an action just before its commit. A listener that gives true has a write on its way, which then shares
   * that commit: a held take thus gets the action for no further sync.
   */
  onQueued(listener: (packs: string[]) => boolean): void {
    this.queueListener = listener;
  }

  /** A page at a time, each with whether it has an input that it has yet to take in. */
  runningRuns(): ReturnType<typeof runningRuns> {
    return runningRuns(this.database);
  }

  /** Rejects if the database does not answer, or cannot be written to. */
  ping(): Promise<void> {
    return ping(this.database, this.dialect);
  }

  async close(): Promise<void> {
    await this.writer.idle();
    await this.peers.close();
    await this.database.destroy();
  }
}

/** Connects and migrates. Every failure is a `StoreOpenError`. */
export async function openStore(options: StoreOptions): Promise<Store> {
  const { database, dialect, databaseUrl } = await openDatabase(options);
  return new Store(database, dialect, databaseUrl);
}

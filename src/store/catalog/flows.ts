import { randomUUID } from 'node:crypto';
import { type Selectable, sql } from 'kysely';
import type { Flow } from '../../engine/flow';
import type { FlowVersion, WaitShape } from '../../ledger/records';
import { decode, keyOf } from '../keys';
import type { LogWriter } from '../ledger/log-writer';
import { END, type Page, pageOf, type PageRequest } from '../readers/page';
import type { Database, Tables } from '../schema';
import type { LogTransaction } from '../ledger/transaction';

/** Where a version came from. */
interface Origin {
  author?: string;
  /** The file that `--flows` loaded it from. */
  file?: string;
  /** The id of the version whose text it brought back. */
  restoredFrom?: string;
}

export interface FlowUpload extends Origin {
  flow: Flow;
  /** JSON text: the flow as the API shows it. */
  document: string;
  /** The text that was uploaded. */
  source: string;
}

export interface StoredFlow extends FlowVersion, FlowUpload {
  createdAt: number;
}

export interface ListedVersion extends Origin {
  id: string;
  createdAt: number;
  isLive: boolean;
}

function originOf({ origin }: Pick<Tables['flow_versions'], 'origin'>): Origin {
  return origin === null ? {} : decode<Origin>(origin);
}

function toVersion({ id, compiled }: Pick<Tables['flow_versions'], 'id' | 'compiled'>): FlowVersion {
  return { id, flow: decode<Flow>(compiled) };
}

function toStoredFlow(row: Selectable<Tables['flow_versions']>): StoredFlow {
  return {
    ...toVersion(row),
    ...originOf(row),
    document: row.document,
    source: decode(row.source),
    createdAt: row.created_at,
  };
}

/** Versions are never changed: a run keeps the one that it began with. */
export class FlowRepository {
  constructor(
    private readonly database: Database,
    private readonly writer: LogWriter,
  ) {}

  /** The live version. */
  async get(name: string): Promise<StoredFlow | undefined> {
    const row = await this.database
      .selectFrom('flow_versions')
      .selectAll()
      .where('flow_key', '=', keyOf(name))
      .where('live_until', 'is', null)
      .executeTakeFirst();
    return row && toStoredFlow(row);
  }

  async getVersion(id: string, within?: LogTransaction): Promise<StoredFlow | undefined> {
    const row = await (within?.database ?? this.database)
      .selectFrom('flow_versions')
      .selectAll()
      .where('id', '=', keyOf(id))
      .executeTakeFirst();
    return row && toStoredFlow(row);
  }

  /** The versions that are live now, or that were when the event at `position` was accepted. In no particular order. */
  async list(position = Number.MAX_SAFE_INTEGER): Promise<(FlowVersion & Origin)[]> {
    const rows = await this.database
      .selectFrom('flow_versions')
      .select(['id', 'compiled', 'origin'])
      .where('live_after', '<', position)
      .where((row) => row.or([row('live_until', 'is', null), row('live_until', '>=', position)]))
      .execute();
    return rows.map((row) => ({ ...toVersion(row), ...originOf(row) }));
  }

  /** Those that retention has kept, also of a flow that was deleted. */
  async versions(name: string, { before = END, limit }: PageRequest): Promise<Page<ListedVersion>> {
    const rows = await this.database
      .selectFrom('flow_versions')
      .select(['number as cursor', 'id', 'created_at', 'live_until', 'origin'])
      .where('flow_key', '=', keyOf(name))
      .where('number', '<', before)
      .orderBy('number', 'desc')
      .limit(limit + 1)
      .execute();
    return pageOf(rows, limit, (row) => ({
      id: row.id,
      createdAt: row.created_at,
      isLive: row.live_until === null,
      ...originOf(row),
    }));
  }

  async liveIds(within: LogTransaction): Promise<string[]> {
    const rows = await within.database
      .selectFrom('flow_versions')
      .select('id')
      .where('live_until', 'is', null)
      .orderBy('flow_key')
      .execute();
    return rows.map((row) => row.id);
  }

  /** Those of replaced and deleted flows too, whose runs may still wait. */
  async waitShapes(within: LogTransaction): Promise<WaitShape[]> {
    const rows = await within.database.selectFrom('wait_shapes').select('data').distinct().execute();
    return rows.map((row) => decode<WaitShape>(row.data));
  }

  /** Replaces any flow of the same name, and gives the new version's id. */
  put(
    { flow, document, source, author, file, restoredFrom }: FlowUpload,
    shapes: WaitShape[],
  ): Promise<string> {
    return this.writer.write(async (transaction) => {
      const { database, log } = transaction;
      const id = randomUUID();
      await this.retire(flow.name, transaction);
      await database
        .insertInto('flow_versions')
        .values({
          id,
          flow_key: keyOf(flow.name),
          live_after: log.head.position,
          created_at: log.head.time,
          number: sql`(select coalesce(max(number), 0) + 1 from flow_versions where flow_key = ${keyOf(flow.name)})`,
          origin: JSON.stringify({ author, file, restoredFrom }),
          compiled: JSON.stringify(flow),
          document,
          source: JSON.stringify(source),
        })
        .execute();
      for (const data of new Set(shapes.map((shape) => JSON.stringify(shape)))) {
        await database
          .insertInto('wait_shapes')
          .values({ version_id: id, key: keyOf(data), data })
          .execute();
      }
      await transaction.admission.uploaded(flow);
      return id;
    });
  }

  /** False if there was no such flow. */
  delete(name: string): Promise<boolean> {
    return this.writer.write((transaction) => this.retire(name, transaction));
  }

  private async retire(name: string, transaction: LogTransaction): Promise<boolean> {
    const { position, time } = transaction.log.head;
    const { numUpdatedRows } = await transaction.database
      .updateTable('flow_versions')
      .set({ live_until: position, retired_at: time })
      .where('flow_key', '=', keyOf(name))
      .where('live_until', 'is', null)
      .executeTakeFirstOrThrow();
    await transaction.catalogChanged();
    return numUpdatedRows > 0;
  }
}

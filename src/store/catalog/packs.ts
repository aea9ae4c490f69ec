import { currentTime } from '../../clock';
import type { PackIdentity } from '../../ledger/records';
import { chunksOf } from '../chunks';
import { decode, keyOf } from '../keys';
import type { LogWriter } from '../ledger/log-writer';
import type { Database, Tables } from '../schema';
import type { LogTransaction } from '../ledger/transaction';

export interface PackLink {
  href: string;
  rel: string;
}

export interface PackDefinition extends PackIdentity {
  /** `input` is a JSON Schema. */
  commands: { name: string; events: string[]; input?: Record<string, unknown> }[];
  events: { name: string; links: PackLink[] }[];
  links: PackLink[];
  /** Set while the pack says that it cannot work. It repeats this each minute. */
  down?: { reason: string; reportedAt: number };
}

export interface StoredPack extends PackDefinition {
  lastSeen: number;
}

function toPack({ data, last_seen }: Tables['packs']): StoredPack {
  return { ...decode<PackDefinition>(data), lastSeen: last_seen };
}

export class PackRepository {
  constructor(
    private readonly database: Database,
    private readonly writer: LogWriter,
  ) {}

  async get(id: string, within?: LogTransaction): Promise<StoredPack | undefined> {
    const row = await (within?.database ?? this.database)
      .selectFrom('packs')
      .selectAll()
      .where('key', '=', keyOf(id))
      .executeTakeFirst();
    return row && toPack(row);
  }

  /** In no particular order. */
  async list(): Promise<StoredPack[]> {
    return (await this.database.selectFrom('packs').selectAll().execute()).map(toPack);
  }

  put(pack: PackDefinition): Promise<StoredPack> {
    return this.writer.write(async (transaction) => {
      const columns = { last_seen: currentTime(), data: JSON.stringify(pack) };
      await transaction.database
        .insertInto('packs')
        .values({ key: keyOf(pack.id), ...columns })
        .onConflict((conflict) => conflict.column('key').doUpdateSet(columns))
        .execute();
      await transaction.catalogChanged();
      return { ...pack, lastSeen: columns.last_seen };
    });
  }

  /** False if there was no such pack. */
  delete(id: string): Promise<boolean> {
    return this.writer.write(async (transaction) => {
      const { numDeletedRows } = await transaction.database
        .deleteFrom('packs')
        .where('key', '=', keyOf(id))
        .executeTakeFirstOrThrow();
      await transaction.catalogChanged();
      return numDeletedRows > 0;
    });
  }

  /** Deletes the packs last seen before `time`, but for the ids in `spared`. Gives the ids of those deleted. */
  deleteSilent(time: number, spared: readonly string[]): Promise<string[]> {
    return this.writer.write(async (transaction) => {
      const silent = transaction.database.deleteFrom('packs').where('last_seen', '<', time);
      const rows = await spared
        .reduce((query, id) => query.where('key', '!=', keyOf(id)), silent)
        .returningAll()
        .execute();
      if (rows.length > 0) await transaction.catalogChanged();
      return rows.map((row) => toPack(row).id);
    });
  }

  /** Takes no lock, since no rule reads it. */
  async markSeen(ids: string[], time: number): Promise<void> {
    for (const keys of chunksOf(ids.map((id) => keyOf(id)))) {
      await this.database.updateTable('packs').set({ last_seen: time }).where('key', 'in', keys).execute();
    }
  }
}

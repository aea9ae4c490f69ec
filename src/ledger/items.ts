import type { DatastoreItem } from './records';

/** The datastore, as runs change it. An item that has lapsed is absent. */
export interface Items {
  get(key: string): Promise<DatastoreItem | undefined>;
  put(item: DatastoreItem): Promise<'created' | 'replaced'>;
  /** False if there was no such item. */
  delete(key: string): Promise<boolean>;
}

/** A batch holds the log's lock, so it is small in rows and in bytes. */
export const BATCH_ROWS = 500;
const BATCH_BYTES = 8_000_000;

/** What one batch did. */
export interface Batch {
  removed: number;
  /** Where the next batch begins. Absent once there is nothing more to do. */
  next?: number;
}

/** The first of these rows, as many as a batch may handle, and at least one. */
export function withinByteLimit<Row extends { size: number }>(rows: Row[]): Row[] {
  let bytes = 0;
  return rows.filter(({ size }) => (bytes += size) - size < BATCH_BYTES);
}

/** Whether rows may be left, after handling `handled` of those `found` under a limit of `BATCH_ROWS`. */
export function leavesMore(found: unknown[], handled: unknown[]): boolean {
  return handled.length < found.length || found.length === BATCH_ROWS;
}

/** Of rows in the order of their creation, those before the first that is still too young. */
export function olderThan<Row extends { time: number }>(rows: Row[], before: number): Row[] {
  const young = rows.findIndex(({ time }) => time >= before);
  return young < 0 ? rows : rows.slice(0, young);
}

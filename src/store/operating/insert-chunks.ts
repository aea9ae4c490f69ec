/** Few enough that SQLite's cache of statements, which has one for each number of rows, stays small. */
const ROWS_PER_INSERT = 64;

export function* insertChunks<Row>(rows: Row[]): Generator<Row[]> {
  for (let start = 0; start < rows.length; start += ROWS_PER_INSERT) {
    yield rows.slice(start, start + ROWS_PER_INSERT);
  }
}

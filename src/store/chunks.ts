const VALUES_PER_STATEMENT = 1000;

/** Splits the list of an `in`: both databases limit a statement's values, and PostgreSQL refuses an empty list. */
export function* chunksOf<Value>(values: Value[]): Generator<Value[]> {
  for (let start = 0; start < values.length; start += VALUES_PER_STATEMENT) {
    yield values.slice(start, start + VALUES_PER_STATEMENT);
  }
}

const VALUES_PER_STATEMENT = 1000;

/** Splits the list of an `in`: both databases limit a statement's values, and PostgreSQL refuses an empty list. */
export function* chunksOf<Value>(values: Value[], size = VALUES_PER_STATEMENT): Generator<Value[]> {
  for (let start = 0; start < values.length; start += size) {
    yield values.slice(start, start + size);
  }
}

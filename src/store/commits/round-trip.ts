import type { CompiledQuery, DatabaseConnection, QueryResult } from 'kysely';
import type { Dialect } from '../schema';

export interface Step {
  query: CompiledQuery;
  take?(result: QueryResult<unknown>): void;
}

/** Executes the steps in order, up to the first that fails. On PostgreSQL they are all sent at once. */
export async function roundTrip(
  connection: DatabaseConnection,
  dialect: Dialect,
  steps: Step[],
): Promise<void> {
  if (dialect === 'sqlite') {
    for (const step of steps) {
      const result = await connection.executeQuery(step.query);
      step.take?.(result);
    }
    return;
  }
  // After an error PostgreSQL refuses the rest of the transaction, and takes its commit as a rollback.
  const outcomes = await Promise.allSettled(steps.map(({ query }) => connection.executeQuery(query)));
  for (const [index, outcome] of outcomes.entries()) {
    if (outcome.status === 'rejected') throw outcome.reason;
    steps[index]?.take?.(outcome.value);
  }
}

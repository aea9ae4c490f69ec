import { join } from 'node:path';

/** A folder for each version. Those of released versions must never change. */
export const SAVED = join(__dirname, 'saved');
export const DATABASES = ['catchflow.db', 'temporal.db'];
export const DUMP = 'postgres.sql';

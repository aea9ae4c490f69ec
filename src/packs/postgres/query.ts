import { DatabaseError, type FieldDef, type PoolClient, Query, type QueryConfig } from 'pg';
import { RawJson } from '../../sdk';
import { unlessAborted } from '../../sdk/deadline';
import { writeJson } from '../../sdk/json';
import { CommandFailure, outputTooLarge } from '../command-failure';
import { readColumn, UNPARSED } from './values';

export interface Statement {
  sql: string;
  params: unknown[];
}

interface Rows {
  rows: RawJson[];
  count: number;
}

const IN_TRANSACTION = '25001';
/** SQL states that say that the connection is gone, and nothing about the statement. */
const CONNECTION_ENDED = /^(08|57P)/;

/** Runs one statement on a connection of the pool, and gives that back as new, or else closes it. */
export async function runStatement(
  client: PoolClient,
  statement: Statement,
  { signal, maxOutputBytes }: { signal: AbortSignal; maxOutputBytes: number },
): Promise<Rows> {
  let isClean = false;
  try {
    const rows = await unlessAborted(signal, readRows(client, statement, maxOutputBytes));
    // A SET, a lock or a temporary table must not reach the run that gets this connection next.
    const failure = await unlessAborted(signal, client.query('discard all')).then(
      () => void (isClean = true),
      (error: unknown) => error,
    );
    if (!(failure instanceof DatabaseError && failure.code === IN_TRANSACTION)) return rows;
    throw new CommandFailure(
      'Each Query is a transaction of its own, so BEGIN would do nothing. Make the changes in one statement, with WITH or a function.',
    );
  } catch (error) {
    if (!(error instanceof DatabaseError) || CONNECTION_ENDED.test(error.code ?? '')) throw error;
    const { message, code, detail, hint, constraint } = error;
    const advice = message.includes('multiple commands') ? '. Send one statement in each Query.' : '';
    throw new CommandFailure(message + advice, { code, detail, hint, constraint });
  } finally {
    client.release(!isClean);
  }
}

/** Rows are counted as they arrive, so a huge result is never held. */
function readRows(client: PoolClient, { sql, params }: Statement, maxOutputBytes: number): Promise<Rows> {
  // The extended protocol takes one statement only, also when there are no parameters.
  const config = { text: sql, values: params, rowMode: 'array', queryMode: 'extended', types: UNPARSED };
  const query = client.query(new Query<(string | null)[]>(config as QueryConfig));
  const rows: RawJson[] = [];
  let keys: string[] | undefined;
  let size = 0;
  return new Promise((resolve, reject) => {
    query.on('row', (row, result) => {
      if (size > maxOutputBytes) return;
      const fields = result?.fields ?? [];
      const names = (keys ??= keysOf(fields));
      const members = fields.map(({ dataTypeID }, index) => {
        const value = writeJson([readColumn(row[index] ?? null, dataTypeID)]).slice(1, -1);
        return `${names[index]}:${value}`;
      });
      const json = `{${members.join(',')}}`;
      size += Buffer.byteLength(json);
      if (size > maxOutputBytes) reject(outputTooLarge(maxOutputBytes));
      else rows.push(new RawJson(json));
    });
    query.on('end', ({ rowCount }) => resolve({ rows, count: rowCount ?? rows.length }));
    query.on('error', reject);
  });
}

/** As JSON strings. A join may give two columns one name, so the second `id` becomes `id_2`. */
function keysOf(fields: FieldDef[]): string[] {
  const given = new Set(fields.map(({ name }) => name));
  const used = new Set<string>();
  return fields.map(({ name }) => {
    let key = name;
    for (let number = 2; used.has(key) || (key !== name && given.has(key)); number++)
      key = `${name}_${number}`;
    used.add(key);
    return JSON.stringify(key);
  });
}

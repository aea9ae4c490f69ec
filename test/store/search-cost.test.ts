import { CompiledQuery, type Kysely, sql } from 'kysely';
import { openStore } from '../../src/store';
import { connect } from '../../src/store/connection/connect';
import { type RunQuery, RunSearch, termKey } from '../../src/store/operating/run-search';
import type { Tables } from '../../src/store/schema';
import { describeOnBothDatabases, freshDatabase } from '../support/postgres';

const RUNS = 20_000;
const ANY: Omit<RunQuery, 'anyOf'> = { statuses: ['running', 'completed', 'failed'], order: 'created' };

describeOnBothDatabases('among many runs, a search', (dialect) => {
  let database: Kysely<Tables>;

  beforeAll(async () => {
    const options = await freshDatabase(dialect);
    await (await openStore(options)).close();
    database = connect(options);
    const key = sql.lit(termKey('completed', ''));
    await sql`
      with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < ${sql.lit(RUNS)})
      insert into run_terms (key, created_at, seq, ended_at)
      select ${key} || 'all', n, n, n from numbers
      union all select ${key} || n, n, n, n from numbers
      union all select ${key} || 'early', n, n, n from numbers where n < ${sql.lit(RUNS / 2)}`.execute(
      database,
    );
    await sql`analyze`.execute(database);
  });
  afterAll(() => database.destroy());

  test.each<[string, RunQuery]>([
    ['one run', { ...ANY, anyOf: [['7', 'all'], ['none']] }],
    ['a term of all runs', { ...ANY, anyOf: [['all']] }],
    ['two common terms of early runs', { ...ANY, anyOf: [['early', 'all']] }],
    ['a span of ends', { ...ANY, anyOf: [['all']], order: 'ended', from: 100, to: RUNS / 4 }],
  ])('for %s reads a page of the index, and no more', async (_, query) => {
    let asked: CompiledQuery | undefined;
    const watched = database.withPlugin({
      transformQuery({ node, queryId }) {
        asked = database.getExecutor().compileQuery(node, queryId);
        return node;
      },
      transformResult: async ({ result }) => result,
    });
    await new RunSearch(watched).find(query, { limit: 50 });
    const explain = dialect === 'sqlite' ? 'explain query plan' : 'explain analyze';
    const { rows } = await database.executeQuery(
      CompiledQuery.raw(`${explain} ${asked!.sql}`, [...asked!.parameters]),
    );
    const plan = JSON.stringify(rows);

    if (dialect === 'sqlite') {
      const searches = plan.match(/(SEARCH|SCAN) first[^"]*/g)!;
      const time = query.order === 'created' ? 'created_at' : 'ended_at';
      expect(searches).toEqual(
        searches.map(() => expect.stringMatching(`key=\\? AND ${time}>\\? AND \\(?${time}`)),
      );
    } else {
      const counts = Array.from(plan.matchAll(/(?:rows=(?=[\d.]+ loops)|Filter: )(\d+)/g), ([, count]) =>
        Number(count),
      );
      expect(Math.max(...counts)).toBeGreaterThan(0);
      expect(Math.max(...counts)).toBeLessThan(200);
    }
  });
});

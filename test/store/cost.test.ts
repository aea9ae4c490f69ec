import { CompiledQuery, type Kysely, sql } from 'kysely';
import { openStore, Store } from '../../src/store';
import { connect } from '../../src/store/connection/connect';
import type { Tables } from '../../src/store/schema';
import { describeOnBothDatabases, freshDatabase } from '../support/postgres';
import { action, run } from './records';

const ROWS = 20_000;
/** Far more than any page below needs, and far less than a walk through a table. */
const MOST_ROWS_READ = 1000;

/** The older half belongs to the flow and pack "old", so a search from the newest row finds none for a long time. */
async function fill(database: Kysely<Tables>) {
  const insert = (into: string, values: string) =>
    sql
      .raw(
        `with recursive numbers (n) as (select 1 union all select n + 1 from numbers where n < ${ROWS}),
        named (n, name, status) as (
          select n, 'old', 'failed' from numbers where n <= ${ROWS / 2}
          union all select n, 'new', 'completed' from numbers where n > ${ROWS / 2})
        insert into ${into} select ${values} from named`,
      )
      .execute(database);
  await insert(
    'runs (id, flow_key, version_id, status, flow_status_key, created_at, ended_at, parent_id, data)',
    `'r' || n, name, 'v', status, name || '","' || status,
      n, n, name, '${JSON.stringify(run('r'))}'`,
  );
  await insert('run_history (run_id, time, data)', `name, n, '{}'`);
  await insert(
    'events (position, time, pack_key, topic, size, data)',
    `n, n, name, name || '","Message', 0, '{}'`,
  );
  await insert('event_notes (position, data)', `case when name = 'old' then 1 else n end, '{}'`);
  // The new half is one run that loops.
  await insert(
    `actions (id, run_id, flow_key, step_key, pack_key, name_key, labels, kind_key, state,
      cause_time, cause_position, cause_kind, created_at, updated_at, data, input)`,
    `'a' || n, case when name = 'old' then 'r' || n else 'loop' end, name, 's' || (n % 5), name, 'Say', '[]',
      case when name = 'old' or n > ${ROWS - 5} then name || (n % 5) end, 'SUCCESS',
      n, n, 'start', n, n, '${JSON.stringify(action('a'))}', 'null'`,
  );
}

const PAGE = { limit: 50 };
const DEEP = { limit: 50, before: ROWS / 4 };
/** Each with the bounds by which SQLite must search, since it does not tell how many rows it read. */
const READS: [string, string, (store: Store) => Promise<unknown>][] = [
  ['runs', '(rowid<?)', ({ runs }) => runs.list({}, DEEP)],
  ['runs of a flow', '(flow_key=? AND seq<?)', ({ runs }) => runs.list({ flow: 'old' }, PAGE)],
  ['early runs of a flow', '(flow_key=? AND seq<?)', ({ runs }) => runs.list({ flow: 'old' }, DEEP)],
  ['runs with a status', '(status=? AND seq<?)', ({ runs }) => runs.list({ status: 'failed' }, PAGE)],
  [
    'no runs',
    '(flow_status_key=? AND seq<?)',
    ({ runs }) => runs.list({ flow: 'old', status: 'completed' }, PAGE),
  ],
  ['children', '(parent_id=? AND seq<?)', ({ runs }) => runs.list({ parent: 'old' }, PAGE)],
  [
    'children with a status',
    '(parent_id=? AND seq<?)',
    ({ runs }) => runs.list({ parent: 'r1', status: 'failed' }, PAGE),
  ],
  [
    'children of a flow',
    '(parent_id=? AND seq<?)',
    ({ runs }) => runs.list({ parent: 'r1', flow: 'old' }, PAGE),
  ],
  ['a history', '(run_id=? AND id<?)', ({ runs }) => runs.history('old', PAGE)],
  ['events', '(rowid<?)', ({ events }) => events.list({}, DEEP)],
  ['events of a pack', '(pack_key=? AND position<?)', ({ events }) => events.list({ packName: 'old' }, PAGE)],
  [
    'events of a name',
    '(topic=? AND time<?)',
    ({ events }) => events.list({ packName: 'old', name: 'Message' }, DEEP),
  ],
  ['what an event did', '(position=? AND id<?)', ({ events }) => events.notes(1, 50)],
  ['dropped triggers', '(position=?)', ({ events }) => events.droppedTriggers([1, ROWS - 1, ROWS])],
  ['the audit', '(kind_key=?)', ({ audit }) => audit.findRuns({}, 0, 50)],
  [
    'the audit of a step',
    '(kind_key=?)',
    ({ audit }) => audit.findRuns({ flow: 'old', stepId: 's1' }, 0, 50),
  ],
  ['an empty audit', '(kind_key=?)', ({ audit }) => audit.findRuns({ flow: 'old', packName: 'new' }, 0, 50)],
  ['the actions of a long loop', '(run_id=? AND kind_key>?)', ({ audit }) => audit.actionsOf('loop')],
];

interface PlanNode {
  'Actual Rows': number;
  'Actual Loops': number;
  'Rows Removed by Filter'?: number;
  Plans?: PlanNode[];
}

function rowsRead(node: PlanNode): number {
  const own = (node['Actual Rows'] + (node['Rows Removed by Filter'] ?? 0)) * node['Actual Loops'];
  return Math.max(own, ...(node.Plans ?? []).map(rowsRead));
}

describeOnBothDatabases('in a large store, a page', (dialect) => {
  let database: Kysely<Tables>;
  beforeAll(async () => {
    const options = await freshDatabase(dialect);
    await (await openStore(options)).close();
    database = connect(options);
    await fill(database);
    if (dialect === 'postgres') await sql`analyze`.execute(database);
  });
  afterAll(() => database.destroy());

  async function plansOf<Row>(read: (store: Store) => Promise<unknown>, explain: string) {
    const queries: CompiledQuery[] = [];
    const watched = database.withPlugin({
      transformQuery({ node, queryId }) {
        queries.push(database.getExecutor().compileQuery(node, queryId));
        return node;
      },
      transformResult: async ({ result }) => result,
    });
    await read(new Store(watched, dialect));
    const explained = queries.map((query) =>
      CompiledQuery.raw(`${explain} ${query.sql}`, [...query.parameters]),
    );
    const results = await Promise.all(explained.map((query) => database.executeQuery<Row>(query)));
    return results.flatMap(({ rows }) => rows);
  }

  test.each(READS)('of %s comes from an index', async (_, bounds, read) => {
    if (dialect === 'sqlite') {
      const steps = await plansOf<{ detail: string }>(read, 'explain query plan');
      const plan = steps.map(({ detail }) => detail).join('\n');
      expect(plan).toContain(bounds);
      expect(plan).not.toMatch(/SCAN (?!kinds|CONSTANT)|ORDER BY/);
    } else {
      const plans = await plansOf<{ 'QUERY PLAN': [{ Plan: PlanNode }] }>(
        read,
        'explain (analyze, format json)',
      );
      expect(plans).not.toEqual([]);
      for (const plan of plans) expect(rowsRead(plan['QUERY PLAN'][0].Plan)).toBeLessThan(MOST_ROWS_READ);
    }
  });
});

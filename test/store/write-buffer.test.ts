import fc from 'fast-check';
import { describeOnBothDatabases } from '../support/postgres';
import { emptyStore } from './records';

const write = fc.record({
  verb: fc.constantFrom('put', 'update', 'delete', 'deleteAll', 'read'),
  run: fc.constantFrom('a', 'b', 'c'),
  name: fc.constantFrom('x', 'y'),
  hasSubject: fc.boolean(),
});

describeOnBothDatabases('buffered writes', (database) => {
  test('have the effect that they would have one by one, however they are grouped', async () => {
    const store = await emptyStore(database);
    const sameAsOneByOne = fc.asyncProperty(fc.array(write, { maxLength: 40, size: 'max' }), (all) =>
      store.write(async ({ writes, database }) => {
        const model = new Map<string, string>();
        const expectModel = async () => {
          const rows = await database.selectFrom('run_values').selectAll().execute();
          expect(new Map(rows.map((row) => [row.run_id + row.name, row.value]))).toEqual(model);
        };
        await database.deleteFrom('run_values').execute();
        for (const [index, { verb, run, name, hasSubject }] of all.entries()) {
          const [where, value, options] = [
            { run_id: run, name },
            String(index),
            hasSubject ? { subject: run } : {},
          ];
          if (verb === 'put')
            writes.insert('run_values', { ...where, value }, { ...options, key: ['run_id', 'name'] });
          if (verb === 'update') writes.update('run_values', { value }, where, options);
          if (verb === 'delete') writes.delete('run_values', where, options);
          if (verb === 'deleteAll') writes.delete('run_values', { run_id: run }, options);
          if (verb === 'put' || (verb === 'update' && model.has(run + name))) model.set(run + name, value);
          for (const each of verb === 'delete' ? [name] : verb === 'deleteAll' ? ['x', 'y'] : [])
            model.delete(run + each);
          if (verb === 'read' && index % 4 === 0) await expectModel();
        }
        await expectModel();
      }),
    );
    await fc.assert(sameAsOneByOne, { seed: 1, numRuns: 150 });
  });
});

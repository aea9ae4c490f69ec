import { z } from 'zod';
import { packHealth } from '../../src/gateway/packs/pack-health';
import { convertInput } from '../../src/sdk/convert';
import { parseJson, stringifyJson } from '../../src/template/json';
import { callerOf, untilPack } from '../packs/configured-harness';
import type { Api } from '../support/api';
import { startServer } from '../support/server';
import { testPack } from './packs';

test.each<[object, string, string]>([
  [{ type: 'integer' }, '" 12345678901234567890"', '12345678901234567890'],
  [{ type: 'integer' }, '"5.000000"', '5'],
  [{ type: 'integer' }, '"5.5"', '"5.5"'],
  [{ type: 'number' }, '"1,250"', '"1,250"'],
  [{ type: 'number' }, '""', '""'],
  [{ type: 'boolean' }, '"False"', 'false'],
  [{ type: 'boolean' }, '"1"', '"1"'],
  [{ type: 'string' }, '1.10', '"1.10"'],
  [{ type: ['string', 'number'] }, '"7"', '"7"'],
  [{ enum: [1, 2] }, '"2"', '2'],
  [{ anyOf: [{ type: 'null' }, { $ref: '#/$defs/count' }] }, '"3"', '3'],
  [{ type: 'array', items: { $ref: '#/$defs/count' } }, '"[\\"1\\", 2]"', '[1,2]'],
  [{ type: 'object', additionalProperties: { type: 'string' } }, '{"b":true,"1":2}', '{"b":"true","1":"2"}'],
  [{ $ref: '#/properties/key' }, '"7"', '"7"'],
])('under %j, %s becomes %s', (key, given, expected) => {
  const schema = { properties: { key }, $defs: { count: { type: 'integer' } } };
  expect(stringifyJson(convertInput(parseJson(`{"key": ${given}}`), schema))).toBe(`{"key":${expected}}`);
});

test('a report that the pack is down lapses once another copy has long been heard without it', () => {
  const down = { reason: 'why', reportedAt: 0 };
  const statusAt = (lastSeen: number, now: number) => packHealth({ lastSeen, down }, now).status;
  expect([statusAt(60_000, 300_000), statusAt(200_000, 300_000), statusAt(0, 700_000)]).toEqual([
    'down',
    'live',
    'warning',
  ]);
});

describe('on a server', () => {
  let api: Api;
  const handle = (payload: unknown) => ({ event: 'Got', payload });
  const events = ['Got'];

  beforeAll(async () => {
    ({ api } = await startServer({ env: { CATCHFLOW_MAX_EVENT_SIZE: '1MB' } }));
  });

  test("a command registers its input's schema, and text is converted to it", async () => {
    const inputSchema = { type: 'object', properties: { count: { type: 'integer' } } };
    const commands = {
      Plain: { inputSchema, events, handle },
      Checked: { input: z.object({ count: z.number() }), events, handle },
      Dated: { input: z.object({ at: z.coerce.date() }), events, handle },
    };
    await testPack({ name: 'Typed', url: api.url, commands }).start();
    const registered = (await api.get('/v1/packs/Typed')).commands.map(
      ({ input }: { input?: object }) => input,
    );
    expect(registered).toEqual([inputSchema, expect.objectContaining({ required: ['count'] }), undefined]);
    for (const name of ['Plain', 'Checked']) {
      expect((await callerOf(api, 'Typed')(name, { count: '5' })).payload).toEqual({ count: 5 });
    }
  });

  test('schemas that are too large for the server are left out', async () => {
    const commands = { Big: { inputSchema: { description: 'x'.repeat(2_000_000) }, events, handle } };
    await testPack({ name: 'Wordy', url: api.url, commands }).start();
    expect((await api.get('/v1/packs/Wordy')).commands).toEqual([
      { name: 'Big', events, links: expect.anything() },
    ]);
  });

  test('a pack says that it is down, and up again', async () => {
    const pack = testPack({ name: 'Moody', url: api.url });
    pack.reportDown('Before the start');
    await pack.start();
    expect(await api.get('/v1/packs/Moody')).toMatchObject({ status: 'down', reason: 'Before the start' });
    pack.reportDown('Passing');
    pack.reportUp();
    expect(await untilPack(api, 'Moody', 'live')).not.toHaveProperty('reason');
  });
});

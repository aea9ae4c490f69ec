import { once } from 'node:events';
import { createLogger } from '../../src/logging';
import { create } from '../../src/packs/ticker';
import type { Fetch } from '../../src/sdk';
import { readSettings } from '../../src/settings';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';
import { eventsOf } from './harness';

const MINUTE = 60_000;
let server: TestServer;

beforeAll(async () => {
  server = await startServer({
    env: { CATCHFLOW_PACKS: 'ticker', CATCHFLOW_TICKER_TIME_ZONE: 'Asia/Kathmandu' },
    ready: false,
  });
});

/** Runs a Ticker on a clock that jumps to each wake-up, and stops it when it next sleeps at or after `until`. */
async function tick(
  label: string,
  zone: string,
  from: string,
  until: string,
  fetchAt?: (clock: { time: number }) => Fetch,
) {
  const settings = readSettings({ CATCHFLOW_TICKER_TIME_ZONE: zone });
  let log = '';
  const logger = createLogger(settings, { write: (line) => (log += line) });
  let done = false;
  const clock = {
    time: Date.parse(from),
    now: () => clock.time,
    async sleep(ms: number, signal: AbortSignal) {
      done = clock.time >= Date.parse(until);
      if (done) await once(signal, 'abort');
      signal.throwIfAborted();
      // Timers do fire a little early.
      clock.time += ms > 1 ? ms - 1 : ms;
    },
  };
  const connection = { url: server.url, labels: { test: label }, logger, fetch: fetchAt?.(clock) };
  const ticker = create({ settings, logger, connection }, clock);
  await ticker.start();
  await eventually(() => done);
  await ticker.stop();
  return log;
}

async function timesOf(label?: string): Promise<string[]> {
  const ticks: { pack: { labels?: { test: string } }; payload: { time: string } }[] = await eventsOf(
    server.api,
    'Ticker',
  );
  return ticks.filter(({ pack }) => pack.labels?.test === label).map(({ payload }) => payload.time);
}

test('inside the server it ticks in the configured zone', async () => {
  await eventually(async () => expect((await timesOf())[0]).toMatch(/^\d{4}-\d\d-\d\dT\d\d:\d\d:00\+05:45$/));
});

test.each([
  [
    'Europe/London',
    '2026-03-29T00:59:20Z',
    ['2026-03-29T00:59:00Z', '2026-03-29T02:00:00+01:00', '2026-03-29T02:01:00+01:00'],
  ],
  [
    'America/New_York',
    '2026-11-01T05:59:00Z',
    ['2026-11-01T01:59:00-04:00', '2026-11-01T01:00:00-05:00', '2026-11-01T01:01:00-05:00'],
  ],
  [
    'Australia/Lord_Howe',
    '2026-10-03T15:29:59Z',
    ['2026-10-04T01:59:00+10:30', '2026-10-04T02:30:00+11:00', '2026-10-04T02:31:00+11:00'],
  ],
])('%s changes its clocks with no minute skipped or repeated', async (zone, from, times) => {
  await tick(zone, zone, from, times.at(-1)!);
  expect(await timesOf(zone)).toEqual(times);
});

test('two copies tick once through the hour that comes twice', async () => {
  const copy = () => tick('twice', 'Europe/Berlin', '2026-10-25T00:29:00Z', '2026-10-25T01:31:00Z');
  await Promise.all([copy(), copy()]);
  const times = await timesOf('twice');
  expect(times.map(Date.parse)).toEqual(
    Array.from({ length: 63 }, (_, n) => Date.parse('2026-10-25T00:29:00Z') + n * MINUTE),
  );
  expect(times.filter((time) => time.includes('T02:30'))).toEqual([
    '2026-10-25T02:30:00+02:00',
    '2026-10-25T02:30:00+01:00',
  ]);
});

test('a restart repeats no minute, and skips only those in which it never ran', async () => {
  await tick('restart', 'UTC', '2026-01-01T10:00:00Z', '2026-01-01T10:00:10Z');
  await tick('restart', 'UTC', '2026-01-01T10:00:30Z', '2026-01-01T10:00:40Z');
  await tick('restart', 'UTC', '2026-01-01T10:01:20Z', '2026-01-01T10:01:30Z');
  await tick('restart', 'UTC', '2026-01-01T10:03:05Z', '2026-01-01T10:03:10Z');
  expect(await timesOf('restart')).toEqual(['00', '01', '03'].map((minute) => `2026-01-01T10:${minute}:00Z`));
});

test('it follows a clock that is put back', async () => {
  let isWrong = true;
  await tick('back', 'UTC', '2031-01-01T10:00:00Z', '2032-01-01T00:00:00Z', (clock) => (url, init) => {
    if (url.endsWith('/events')) {
      clock.time = Date.parse(isWrong ? '2026-05-01T08:00:20Z' : '2032-01-01T00:00:00Z');
      isWrong = false;
    }
    return fetch(url, init);
  });
  expect((await timesOf('back')).slice(0, 2)).toEqual(['2031-01-01T10:00:00Z', '2026-05-01T08:00:00Z']);
});

test('after an outage of the server it sends the last hour in order, and names the rest', async () => {
  let outage = true;
  const log = await tick(
    'outage',
    'UTC',
    '2026-01-01T10:00:00Z',
    '2026-01-01T12:00:00Z',
    (clock) => (url, init) => {
      if (!outage || !url.endsWith('/events')) return fetch(url, init);
      outage = false;
      clock.time += 120 * MINUTE;
      return Promise.reject(new Error('connection refused'));
    },
  );
  const lastHour = Array.from({ length: 61 }, (_, n) => Date.parse('2026-01-01T11:00:00Z') + n * MINUTE);
  expect((await timesOf('outage')).map(Date.parse)).toEqual([
    Date.parse('2026-01-01T10:00:00Z'),
    ...lastHour,
  ]);
  expect(log).toContain('from 2026-01-01T10:01:00Z to 2026-01-01T10:59:00Z are too late');
});

import { checkSchedule, durationMs, instantMs, JsonNumber, lastTime, nextTimes } from '../../src/template';
import { failureOf, jinja } from './environment';

describe('|datetime', () => {
  test.each([
    ['2030-03-30t09:00:00.123456789z', '2030-03-30T09:00:00.123456789Z'],
    ['2030-03-30 09:00+01', '2030-03-30T09:00:00+01:00'],
    ['2030-03-30 09:00:00,5 -0330', '2030-03-30T09:00:00.5-03:30'],
    ['2030-03-30 09:00:00 +0100 CET', '2030-03-30T09:00:00+01:00'],
    ['20300330T090000Z', '2030-03-30T09:00:00Z'],
    ['2016-12-31T23:59:60Z', '2016-12-31T23:59:59Z'],
    ['Sat, 30 Mar 2030 09:00:00 +0100 (CET)', '2030-03-30T09:00:00+01:00'],
    ['3 Mar 2030 09:00 EST', '2030-03-03T09:00:00-05:00'],
    ['Saturday, 30-Mar-30 08:00:00 GMT', '2030-03-30T08:00:00Z'],
    ['Sun Mar  3 08:00:00 2030', '2030-03-03T08:00:00Z'],
    ['Mar 30 08:00:00 2030 GMT', '2030-03-30T08:00:00Z'],
    ['1901088000.000200', '2030-03-30T08:00:00.0002Z'],
    [1901088000.25, '2030-03-30T08:00:00.25Z'],
    [-1, '1969-12-31T23:59:59Z'],
  ])('reads %s', (a, time) => {
    expect(jinja('{{ a|datetime }}', { a })).toBe(time);
  });

  test.each([
    '',
    '20300330',
    '2030',
    '2030-13-01',
    '2030-03-30T24:00',
    '2030-03-30 09:00 CET',
    '30.03.2030',
    true,
    null,
  ])('refuses %j', (a) => {
    expect(failureOf(() => jinja('{{ a|datetime }}', { a })).message).toContain('which is not a time');
  });
});

test.each([
  ["1901088000123|datetime(unit='ms')", '2030-03-30T08:00:00.123Z'],
  ["'2030-03-30T08:00Z'|datetime(zone='asia/tokyo')", '2030-03-30T17:00:00+09:00'],
  ["'2030-03-31 02:30'|datetime(zone='Europe/Berlin')", '2030-03-31T03:30:00+02:00'],
  ["'Mar 3, 30 12:05 am +01:00'|datetime(format='%b %d, %y %I:%M %p %z')", '2030-03-03T00:05:00+01:00'],
  ["20300330|datetime(format='%Y%m%d', zone='Europe/Berlin')", '2030-03-30T00:00:00+01:00'],
  ["'2030-089 10:00:01.5'|datetime('%Y-%j %T.%f')", '2030-03-30T10:00:01.5Z'],
  ["t + '24h'", '2030-03-31T10:00:00+02:00'],
  ["t + '1d' - '1d'", '2030-03-30T09:00:00+01:00'],
  ["t + '1d'|duration * 2", '2030-04-01T09:00:00+02:00'],
  ["t + '1d' - t", '23h'],
  ["'2030-03-29T08:00Z' - t", '-24h'],
  ["'1h'|duration + t", '2030-03-30T10:00:00+01:00'],
  ["'2030-10-27T01:30Z'|zone('Europe/Berlin') + '1s'", '2030-10-27T02:30:01+01:00'],
  [
    "[t == '2030-03-30T08:00Z', t != 'soon', t in ['2030-03-30T08:00Z'], '2030-03-30' < t]",
    '[true,true,true,true]',
  ],
  ['[t, now()]|sort|first', '2025-06-01T08:30:00.25Z'],
  [
    '[t.year, t.month, t.day, t.hour, t.minute, t.second, t.weekday, t.unix]',
    '[2030,3,30,9,0,0,6,1901088000]',
  ],
  [
    "t|strftime('%A %-d %B %y, %l:%M%P %Z %:z %j %U %W %G-W%V-%u %s%%')",
    'Saturday 30 March 30,  9:00am CET +01:00 089 12 12 2030-W13-6 1901088000%',
  ],
  ["'2027-01-01'|strftime('%G-W%V %c %Z')", '2026-W53 Fri Jan  1 00:00:00 2027 UTC'],
  [
    "['90m', '1.5d', 'P1W2DT0,5S', '-PT1M', '1h 30m', 1500, '250', 0.5, 0]|map('duration')",
    '["1h30m","1d12h","9d500ms","-1m","1h30m","1s500ms","250ms","0.5ms","0s"]',
  ],
  [
    "['1h'|duration * 0.1, '1d'|duration / 4, '1h'|duration / '8m', '1h'|duration % '8m', ('1500ms'|duration).seconds]",
    '["6m","6h",7.5,"4m",1.5]',
  ],
  ["['1m', '30s']|map('duration')|sum", '1m30s'],
  ["t|nextCron('0 9 * * *')", '2030-03-31T09:00:00+02:00'],
  ["'2030-03-30T09:00+05:30'|nextCron('@daily')", '2030-03-31T00:00:00+05:30'],
])('%s', (expression, output) => {
  expect(jinja(`{% set t = '2030-03-30T08:00Z'|zone('Europe/Berlin') %}{{ ${expression} }}`)).toBe(output);
});

test.each([
  ['1901088000123|datetime', "unit='ms'"],
  ['now() + 5', 'give the number a unit'],
  ["now() - '5'", 'has no unit'],
  ["now() + 'soon'", 'neither a duration nor a time'],
  ["now() < 'soon'", 'write a time such as'],
  ["now() < '1h'|duration", 'cannot be compared'],
  ['now() + now()', "'+' cannot take the time"],
  ["'P1M'|duration", 'write days'],
  ["'9999-12-31'|datetime + '1d'", 'outside the years'],
  ["'30/03'|datetime(format='%d/%m')", 'has no year'],
  ["'31/02/2030'|datetime(format='%d/%m/%Y')", 'not a time in the format'],
  ["now()|strftime('%Q')", "'%Q'"],
  ['now().Year', 'whose fields are year'],
])('%s fails', (expression, message) => {
  expect(failureOf(() => jinja(`{{ ${expression} }}`)).message).toContain(message);
});

test('a value is read as milliseconds', () => {
  expect(['PT5M', new JsonNumber('1.5e3'), '-1s', 'soon', null].map(durationMs)).toEqual([
    300_000,
    1500,
    -1000,
    undefined,
    undefined,
  ]);
  expect(['1970-01-01T00:00:01.0001Z', 2n, '1h'].map(instantMs)).toEqual([1001, 2000, undefined]);
});

describe('a schedule', () => {
  const times = (cron: string, zone: string, after: string, count: number) =>
    nextTimes(cron, zone, Date.parse(after), count).map((time) => new Date(time).toISOString().slice(5, 19));

  test.each([
    [
      'matches day or weekday',
      '0 0 13 * FRI',
      'UTC',
      '2030-03-07T00:00Z',
      '03-08T00:00:00 03-13T00:00:00 03-15T00:00:00',
    ],
    [
      'may begin with seconds',
      '*/20 * * * * *',
      'UTC',
      '2030-03-07T00:00:19.999Z',
      '03-07T00:00:20 03-07T00:00:40',
    ],
    [
      'fires a skipped time at the change',
      '30 2 * * *',
      'America/New_York',
      '2030-03-10T00:00Z',
      '03-10T07:00:00 03-11T06:30:00',
    ],
    [
      'does so a moment before it too',
      '30 2 * * *',
      'America/New_York',
      '2030-03-10T06:59:59.5Z',
      '03-10T07:00:00',
    ],
    [
      'fires skipped times together',
      '0,30 2,3 * * *',
      'America/New_York',
      '2030-03-10T00:00Z',
      '03-10T07:00:00 03-10T07:30:00 03-11T06:00:00',
    ],
    [
      'fires a repeated time once',
      '30 1 * * *',
      'America/New_York',
      '2030-11-03T00:00Z',
      '11-03T05:30:00 11-04T06:30:00',
    ],
    [
      'does so when asked in the repeat',
      '30 1 * * *',
      'America/New_York',
      '2030-11-03T06:10Z',
      '11-04T06:30:00',
    ],
    [
      'does not repeat the hour of the change',
      '0 1,2 * * *',
      'America/New_York',
      '2030-11-03T00:00Z',
      '11-03T05:00:00 11-03T07:00:00',
    ],
    [
      'waits for the hour after the repeat',
      '0 2 * * *',
      'America/New_York',
      '2030-11-03T00:00Z',
      '11-03T07:00:00 11-04T07:00:00',
    ],
    [
      'keeps an even pace in autumn',
      '*/30 * * * *',
      'America/New_York',
      '2030-11-03T05:15Z',
      '11-03T05:30:00 11-03T06:00:00 11-03T06:30:00 11-03T07:00:00',
    ],
    [
      'keeps an even pace in spring',
      '@hourly',
      'America/New_York',
      '2030-03-10T05:15Z',
      '03-10T06:00:00 03-10T07:00:00 03-10T08:00:00',
    ],
    [
      'passes a skipped midnight',
      '@daily',
      'America/Santiago',
      '2022-09-10T12:00Z',
      '09-11T04:00:00 09-12T03:00:00',
    ],
    ['looks across many changes', '0 12 29 2 *', 'Europe/Berlin', '2030-01-01T00:00Z', '02-29T11:00:00'],
  ])('%s', (_, cron, zone, after, expected) => {
    expect(times(cron, zone, after, expected.split(' ').length).join(' ')).toBe(expected);
  });

  test.each([
    ['0 9 31 2 *', 'UTC', 'schedule', 'never fires'],
    ['0 22-6 * * *', 'UTC', 'schedule', 'runs backwards'],
    ['0 24 * * *', 'UTC', 'schedule', 'hour: 24'],
    ['* * *', 'UTC', 'schedule', 'has 3 fields'],
    ['0 0 9 * * * 2030', 'UTC', 'schedule', 'has 7 fields'],
    ['@every 5m', 'UTC', 'schedule', 'is not known'],
    ['@daily', 'Mars/Base', 'zone', 'no time zone'],
  ])('%s in %s is refused', (cron, zone, key, message) => {
    expect(checkSchedule(cron, zone)).toEqual({
      key,
      message: expect.stringContaining(message),
      fix: expect.any(String),
    });
  });

  test.each(['* * * * * *', '30 2 * * *', '0 0 1 1 *'])('%s has a last time in a span', (cron) => {
    const [from, until] = [Date.parse('2030-03-01T00:00Z'), Date.parse('2030-03-31T01:00Z')];
    expect(lastTime(cron, 'Europe/Berlin', from, until)).toBe(cron === '0 0 1 1 *' ? undefined : until);
    expect(lastTime(cron, 'Europe/Berlin', until, until + 999)).toBeUndefined();
  });
});

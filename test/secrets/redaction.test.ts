import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { SecretMatcher, redactJson, redactText } from '../../src/rules/masking/redaction';
import { MissingSecret, Secrets } from '../../src/secrets/secrets';
import { tempDir } from '../support/cleanup';

const VALUE = 'dummy "pässword"\\<a&b>/+?\n100% 🔑~end';
const matchers = [new SecretMatcher('KEY', VALUE)];
const json = (text: string) => JSON.stringify(text).slice(1, -1);
const bytes = Buffer.from(VALUE);
const unicodeEscape = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

test.each([
  ['as it is', VALUE],
  ['in JSON', json(VALUE)],
  ['in JSON twice', json(json(VALUE))],
  ['in JSON with ASCII only', json(VALUE).replace(/[^ -~]/g, unicodeEscape)],
  ['in JSON that is safe for HTML', json(VALUE).replace(/[<>&]/g, unicodeEscape).replace('/', '\\/')],
  ['in a URL', encodeURIComponent(VALUE)],
  ['in a URL twice', encodeURIComponent(encodeURIComponent(VALUE))],
  ['in a URL that keeps its delimiters', encodeURI(VALUE)],
  ['in a form', new URLSearchParams({ '': VALUE }).toString().slice(1)],
  ['in HTML', VALUE.replace('&', '&amp;').replace('<', '&lt;').replace('>', '&gt;').replace(/"/g, '&#34;')],
  ['in base64', bytes.toString('base64')],
  ['in base64 for URLs', bytes.toString('base64url')],
  ['in base64 in a URL', encodeURIComponent(bytes.toString('base64'))],
  ['in hex', bytes.toString('hex').toUpperCase()],
])('a secret is found %s', (_, matcher) => {
  expect(redactText(`İ ${matcher}, ${matcher}.`, matchers)).toBe('İ [secret KEY], [secret KEY].');
});

test.each(['a:', 'ab:', 'abc:'])('and in Basic authentication after %j', (user) => {
  const header = Buffer.from(`${user}${VALUE}!`).toString('base64');
  expect(redactText(header, matchers)).toMatch(/^.{3,6}\[secret KEY\].{0,6}$/);
});

test('text that only resembles it is kept', () => {
  const text = `${VALUE.slice(0, -1)} ${VALUE.slice(1)} [secret KEY]`;
  expect(redactText(text, matchers)).toBe(text);
});

test('secrets that overlap leave no rest, and a placeholder is not redacted again', () => {
  const all = [
    new SecretMatcher('A', 'one-two'),
    new SecretMatcher('B', 'two-three'),
    new SecretMatcher('C', 'secret'),
  ];
  expect(redactText('(one-two-three)', all)).toBe('([secret A])');
});

test('JSON stays whole, with the order of its keys and its digits', () => {
  const pin = '424242424242';
  const payload = `{"2":[12345678901234567890,${pin}],"1":{"a${pin}":"\\u0000${pin}"},"__proto__":1.0}`;
  expect(redactJson(payload, [new SecretMatcher('PIN', pin)])).toBe(
    '{"2":[12345678901234567890,"[secret PIN]"],"1":{"a[secret PIN]":"\\u0000[secret PIN]"},"__proto__":1.0}',
  );
});

test.each([
  ['admin', { admin: true, role: 'Administrator', by: 'sysadmin admin_2 adminé' }, undefined],
  ['1', { n: 4711, one: 1, text: '4711' }, undefined],
  ['admin', ['as admin.', 'u%3Aadmin', 'a\\nadmin'], ['as [secret S].', 'u%3A[secret S]', 'a\\n[secret S]']],
  ['p@ss!', ['xp@ss!', 'p%40ss%21x'], ['xp@ss!', '[secret S]x']],
])('the short secret %s is masked only as a whole word of a text, in %j', (value, given, masked) => {
  expect(JSON.parse(redactJson(JSON.stringify(given), [new SecretMatcher('S', value)]))).toEqual(
    masked ?? given,
  );
});

const command = { packName: 'P', name: 'C', packLabels: [], input: '"<[secret KEY]>[secret KEY]"' };
const usingKey = { ...command, secrets: [{ name: 'KEY', start: 2, end: 14 }] };

test('any value reaches the pack exactly, and is gone from its echo', () => {
  const value = fc.string({ unit: 'binary', minLength: 1 }).map((text) => `${text}§`);
  const roundTrip = fc.property(value, (secret) => {
    const secrets = new Secrets({}, { CATCHFLOW_SECRET_KEY: secret });
    const input = secrets.fill(usingKey);
    expect(JSON.parse(input)).toBe(`<${secret}>[secret KEY]`);
    const payload = JSON.stringify([JSON.parse(input), input]);
    expect(secrets.redactEvent({ name: 'Done', payload }, usingKey).payload).not.toContain('§');
  });
  fc.assert(roundTrip, { seed: 1 });
});

describe('which events are searched', () => {
  const event = (value: string) => ({ name: 'Done', payload: JSON.stringify(value) });
  const redacted = { ...event('[secret KEY]'), masked: ['KEY'] };

  test.each([
    ['eleven-long', event('eleven-long')],
    ['twelve--long', redacted],
  ])("%s: its command's result; other events of its packs if it is long; no other pack's", (value, other) => {
    const secrets = new Secrets({}, { CATCHFLOW_SECRET_KEY: value });
    expect(secrets.redactEvent(event(value), usingKey)).toEqual(redacted);
    expect(secrets.redactEvent(event(value), undefined, ['KEY'])).toEqual(other);
    expect(secrets.redactEvent(event(value))).toEqual(event(value));
  });

  test('a value that was replaced after the take is still known', () => {
    const env = { CATCHFLOW_SECRET_KEY: 'old' };
    const secrets = new Secrets({}, env);
    secrets.fill(usingKey);
    env.CATCHFLOW_SECRET_KEY = '';
    expect(secrets.redactEvent(event('old'), usingKey)).toEqual(redacted);
  });

  test('FATAL stays FATAL', () => {
    const secrets = new Secrets({}, { CATCHFLOW_SECRET_KEY: 'fat' });
    expect(secrets.redactEvent({ name: 'FATAL' }, usingKey).name).toBe('FATAL');
  });
});

describe('where a value comes from', () => {
  function fill(content: string | Buffer | undefined, env = {}) {
    const secretsDir = tempDir();
    if (content === undefined) mkdirSync(join(secretsDir, 'KEY'));
    else writeFileSync(join(secretsDir, 'KEY'), content);
    return /<(.*)>/s.exec(JSON.parse(new Secrets({ secretsDir }, env).fill(usingKey)))![1];
  }

  test('the variable, and else the file less its last line break', () => {
    expect(fill('file', { CATCHFLOW_SECRET_KEY: 'variable' })).toBe('variable');
    expect(fill(' a\nb\r\n', { CATCHFLOW_SECRET_KEY: '' })).toBe(' a\nb');
    expect(fill('x'.repeat(65_536))).toHaveLength(65_536);
  });

  test.each([
    ['UTF-8 with its mark', Buffer.from('\ufeffpässword\r\n')],
    ['UTF-16', Buffer.from('\ufeffpässword\r\n', 'utf16le')],
    ['UTF-16, big end first', Buffer.from('\ufeffpässword\r\n', 'utf16le').swap16()],
  ])('a file in %s', (_, content) => expect(fill(content)).toBe('pässword'));

  test.each([
    ['tok-abc123\n', 'The secret KEY ends with a line break.'],
    [' tok-abc123', 'begins with white space'],
    ['tok-abc123\r', 'ends with a carriage return'],
    ['tok-\u200babc123', 'contains the unseen character U+200B'],
    ['tok abc123\nsecond line', undefined],
  ])('the value %j is warned of once, by its name', (value, warning) => {
    const warnings: string[] = [];
    const secrets = new Secrets({}, { CATCHFLOW_SECRET_KEY: value }, (message) => warnings.push(message));
    for (let take = 0; take < 2; take++) secrets.fill(usingKey);
    expect(warnings).toEqual(warning ? [expect.stringContaining(warning)] : []);
    expect(warnings.join()).not.toContain('abc123');
  });

  test('and nothing else', () => {
    const secrets = new Secrets({}, { KEY: 'x', CATCHFLOW_KEY: 'x', CATCHFLOW_WEBHOOK_SECRET_KEY: 'x' });
    expect(() => secrets.fill(usingKey)).toThrow(MissingSecret);
  });

  test.each([
    ['empty', '\n', 'is not set'],
    ['a folder', undefined, 'not a file'],
    ['too large', 'x'.repeat(65_537), 'over 64 KB'],
    ['UTF-16 without its mark', Buffer.from('token', 'utf16le'), 'save it as UTF-8'],
    ['not text', Buffer.from([0xff]), 'utf-8'],
  ])('a file that is %s is no secret', (_, content, message) => {
    expect(() => fill(content)).toThrow(message);
  });
});

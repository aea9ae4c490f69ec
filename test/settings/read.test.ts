import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSettings } from '../../src/settings';
import { credentialsOf } from '../../src/temporal/connection-options';
import { tempDir } from '../support/cleanup';

test('a flag beats its variable, which beats an alias, which beats the default', () => {
  const env = { CATCHFLOW_PORT: '2', FLYTE_PORT: '3' };
  expect(readSettings(env, { '--port': '1' }).port).toBe(1);
  expect(readSettings(env).port).toBe(2);
  expect(readSettings({ ...env, CATCHFLOW_PORT: ' ' }).port).toBe(3);
  expect(readSettings().port).toBe(8080);
});

test('values are read with their units', () => {
  expect(
    readSettings({ CATCHFLOW_TAKE_WAIT: '1500ms', CATCHFLOW_MAX_CONTEXT_SIZE: '1.5 KiB', LOGLEVEL: 'DEBUG' }),
  ).toMatchObject({ takeWaitMs: 1500, maxContextBytes: 1536, logLevel: 'debug' });
});

test.each([
  ['CATCHFLOW_PORT', '65536'],
  ['FLYTE_PORT', '80.5'],
  ['CATCHFLOW_HOST', 'localhost:8080'],
  ['CATCHFLOW_TAKE_WAIT', '30'],
  ['CATCHFLOW_TEMPORAL_RETENTION', '5m'],
  ['CATCHFLOW_MAX_CONTEXT_SIZE', '2MB'],
  ['TEMPORAL_ADDRESS', 'http://localhost:7233'],
  ['TEMPORAL_TLS', 'maybe'],
])('%s=%s is refused', (name, value) => {
  expect(() => readSettings({ [name]: value })).toThrow(`${name} is "${value}". It must be `);
});

test('every bad value is reported at once, and a secret is not repeated', () => {
  expect(() =>
    readSettings({ CATCHFLOW_PORT: 'x', CATCHFLOW_DATABASE_URL: 'mysql://me:hunter2@db' }),
  ).toThrow(/^CATCHFLOW_PORT is "x"\..*\nCATCHFLOW_DATABASE_URL is not valid\.(?!.*hunter2)/);
});

describe("the credentials for a user's Temporal", () => {
  const credentials = (env: Record<string, string>) => credentialsOf(readSettings(env));

  test('an API key turns TLS on, unless TLS is turned off', () => {
    expect(credentials({}).tls).toBe(false);
    expect(credentials({ TEMPORAL_API_KEY: 'key' })).toEqual({ apiKey: 'key', tls: {} });
    expect(credentials({ TEMPORAL_API_KEY: 'key', TEMPORAL_TLS: 'false' }).tls).toBe(false);
  });

  test('certificates come from files or from text', () => {
    const file = join(tempDir(), 'client.pem');
    writeFileSync(file, 'certificate');
    expect(credentials({ TEMPORAL_TLS_CERT: file, TEMPORAL_TLS_CLIENT_KEY_DATA: 'key' }).tls).toEqual({
      clientCertPair: { crt: Buffer.from('certificate'), key: Buffer.from('key') },
    });
  });

  test.each([
    [{ TEMPORAL_TLS_CLIENT_CERT_DATA: 'certificate' }, 'Mutual TLS needs both'],
    [{ TEMPORAL_TLS_CA: 'ca.pem', TEMPORAL_TLS_CA_DATA: 'certificate' }, 'not both'],
    [{ TEMPORAL_TLS_CA: 'no-such.pem' }, 'Cannot read the file in TEMPORAL_TLS_SERVER_CA_CERT_PATH'],
  ])('%j is refused', (env, message) => {
    expect(() => credentials(env)).toThrow(message);
  });
});

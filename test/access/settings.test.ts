import type { FastifyRequest } from 'fastify';
import { siteCheck } from '../../src/gateway/access/other-sites';
import { banner } from '../../src/server/banner';
import { readSettings } from '../../src/settings';

const TLS = { FLYTE_TLS_CERT_PATH: 'cert.pem', FLYTE_TLS_KEY_PATH: 'key.pem' };
const OIDC = {
  FLYTE_AUTH_POLICY_PATH: 'policy.yaml',
  FLYTE_OIDC_ISSUER_URL: 'https://issuer.example',
  FLYTE_OIDC_ISSUER_CLIENT_ID: 'catchflow',
};
const TOKEN = { CATCHFLOW_API_TOKEN: 'dummy-token' };

test.each(Object.keys({ ...TLS, ...OIDC }))('a set-up without %s stops the start', (name) => {
  expect(() => readSettings({ ...TLS, ...OIDC, [name]: '' })).toThrow(
    `only partly set up. It also needs ${name.replace('FLYTE', 'CATCHFLOW')}`,
  );
});

test('so do a token and a policy together', () => {
  expect(() => readSettings({ ...OIDC, ...TOKEN })).toThrow('not both');
});

test('a token that no header could carry is refused, and not repeated', () => {
  expect(() => readSettings({ CATCHFLOW_API_TOKEN: 'two words' })).toThrow('API_TOKEN is not valid.');
});

test('TLS moves the default port, and no chosen one', () => {
  expect(readSettings(TLS).port).toBe(8443);
  expect(readSettings({ ...TLS, FLYTE_PORT: '8080' }).port).toBe(8080);
  expect(readSettings(TLS, { '--port': '0' }).port).toBe(0);
});

test.each([
  ['127.0.0.1', {}, { warns: false, checksHost: true }],
  ['localhost', {}, { warns: false, checksHost: true }],
  ['::1', {}, { warns: false, checksHost: true }],
  ['127.0.0.1', TOKEN, { warns: false, checksHost: false }],
  ['0.0.0.0', {}, { warns: true, checksHost: false }],
  ['::', TLS, { warns: true, checksHost: false }],
  ['0.0.0.0', TOKEN, { warns: false, checksHost: false }],
  ['0.0.0.0', OIDC, { warns: false, checksHost: false }],
])('on %s with %j: %j', (host, env, expected) => {
  const settings = readSettings({ CATCHFLOW_HOST: host, ...env });
  const request = { method: 'GET', headers: { host: 'flows.example' } } as FastifyRequest;
  expect({
    warns: banner('Catchflow', settings, 'URL', { address: 'ADDRESS' }).includes('with no access control'),
    checksHost: siteCheck(settings)(request) !== undefined,
  }).toEqual(expected);
});

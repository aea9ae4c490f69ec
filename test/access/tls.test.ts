import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCertificate } from '../../src/gateway/tls';
import { readSettings } from '../../src/settings';
import { tempDir } from '../support/cleanup';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';
import { describeNeeding, findProgram } from '../support/tier';
import { send } from './send';

const openssl = findProgram(['openssl'], []);

function selfSigned() {
  const cwd = tempDir();
  const command =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 1 -keyout key.pem -out cert.pem ' +
    '-subj /CN=localhost -addext subjectAltName=IP:127.0.0.1';
  execFileSync(openssl!, command.split(' '), { cwd, stdio: 'pipe' });
  const cert = join(cwd, 'cert.pem');
  return { cert, key: join(cwd, 'key.pem'), ca: readFileSync(cert, 'utf8') };
}

describeNeeding('OpenSSL', openssl !== undefined, 'TLS', () => {
  let server: TestServer;
  let pair: ReturnType<typeof selfSigned>;

  beforeAll(async () => {
    pair = selfSigned();
    const env = { FLYTE_TLS_CERT_PATH: pair.cert, FLYTE_TLS_KEY_PATH: pair.key };
    server = await startServer({ env, ready: false });
  });

  test('the API speaks HTTPS alone, and its links say so', async () => {
    expect(server.url).toMatch(/^https:/);
    expect((await send(server.url, 'GET /v1', pair)).text).toContain(`"${server.url}/health"`);
    await expect(send(server.url.replace('https', 'http'), 'GET /v1')).rejects.toThrow();
  });

  test('the packs inside the server work without trusting the certificate', async () => {
    const { ca } = pair;
    await send(server.url, 'POST /v1/flows', { ca, body: readFileSync('flows/hello.yaml', 'utf8') });
    await send(server.url, 'POST /v1/packs/Console/events', { ca, body: '{"event": "Hello"}' });
    await eventually(() => expect(server.output).toContain('[Console] Hello, world!'));
  });

  test('a renewed certificate is served once its key is there too', async () => {
    const renewed = selfSigned();
    copyFileSync(renewed.cert, pair.cert);
    await eventually(() => expect(server.output).toContain('The earlier TLS certificate stays in use'));
    expect((await send(server.url, 'GET /health', pair)).status).toBe(200);
    copyFileSync(renewed.key, pair.key);
    await eventually(async () => expect((await send(server.url, 'GET /health', renewed)).status).toBe(200));
  });

  test('the server stops cleanly', async () => {
    expect(await server.stop()).toBe(0);
  });

  test('files that make no pair stop the start', () => {
    const read = (cert: string, key: string) => () =>
      readCertificate(readSettings({ CATCHFLOW_TLS_CERT_PATH: cert, CATCHFLOW_TLS_KEY_PATH: key }));
    const empty = join(tempDir(), 'empty.pem');
    writeFileSync(empty, '');
    expect(read(pair.cert, selfSigned().key)).toThrow('must hold a certificate and its own key');
    expect(read(pair.cert, `${pair.key}.gone`)).toThrow(/CATCHFLOW_TLS_KEY_PATH.*ENOENT/);
    expect(read(empty, pair.key)).toThrow(/CATCHFLOW_TLS_CERT_PATH.*not in the PEM format/);
  });
});

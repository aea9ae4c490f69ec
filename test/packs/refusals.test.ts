import { readSettings } from '../../src/settings';
import { runCatchflow } from '../support/command';
import { serveOnLoopback } from '../support/loopback';

let server: Awaited<ReturnType<typeof serveOnLoopback>>;

beforeAll(async () => {
  server = await serveOnLoopback((_, response) => response.writeHead(401).end());
});

test.each([
  ['slack, TICKER,slack', ['Ticker', 'Slack']],
  ['None', []],
  ['', ['Console']],
])('CATCHFLOW_PACKS=%j', (text, packs) => {
  expect(readSettings({ CATCHFLOW_PACKS: text }).packs).toEqual(packs);
});

test.each([
  ['CATCHFLOW_PACKS', 'Console,Jira', 'Console, Ticker, Webhook, Http, Slack'],
  ['CATCHFLOW_TICKER_TIME_ZONE', 'London', 'Europe/London'],
  ['CATCHFLOW_HTTP_ALLOW_LIST', 'https://example.com', 'without a scheme'],
  ['CATCHFLOW_HTTP_ALLOW_LIST', '*', '*.example.com'],
  ['CATCHFLOW_HTTP_ALLOW_LIST', 'example.com:99999', 'localhost:3000'],
])('%s=%s is refused with an example', (name, value, example) => {
  expect(() => readSettings({ [name]: value })).toThrow(example);
});

test.each([
  [['jira'], {}, 'no built-in pack "jira". Choose one of Console'],
  [['console'], {}, 'gave 401. Give the pack a token'],
  [['console', '--url', 'localhost'], {}, 'CATCHFLOW_URL must be'],
  [['console', '--labels', 'prod'], {}, 'key=value'],
  [['webhook'], { CATCHFLOW_WEBHOOK_SECRET_GITHUB: '' }, 'CATCHFLOW_WEBHOOK_SECRET_GITHUB is empty'],
  [['webhook'], { CATCHFLOW_WEBHOOK_SECRET_github: 'x' }, 'Write CATCHFLOW_WEBHOOK_SECRET_GITHUB'],
  [['webhook'], { CATCHFLOW_WEBHOOK_SECRET: 'x' }, 'Write CATCHFLOW_WEBHOOK_SECRET_NAME'],
])('pack run %j with %j says what is wrong, without a stack', async (args, env, message) => {
  const { code, stderr } = await runCatchflow(['pack', 'run', ...args], {
    env: { CATCHFLOW_URL: server.url, ...env },
  });
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining(message) });
  expect(stderr).not.toContain('    at ');
});

test('a Webhook pack whose port is taken names the setting', async () => {
  const { stderr } = await runCatchflow(['pack', 'run', 'webhook', '--webhook-port', String(server.port)], {
    env: { CATCHFLOW_URL: server.url },
  });
  expect(stderr).toMatch(/already in use.*CATCHFLOW_WEBHOOK_PORT/);
});

import type { Browser } from 'playwright-core';
import { Client } from '../access/client';
import { ask } from '../gateway/asking';
import { describeWithBrowser, launchBrowser } from '../support/browser';
import { eventually } from '../support/eventually';
import { startServer } from '../support/server';
import { openTab, shows, type Tab } from './visit';

const API_TOKEN = 'a-token-that-is-long-enough-to-be-hard-to-guess';
const MARKUP = '<img src=x onerror=alert(1)><b>50%2F/ &amp;';

describeWithBrowser("the console's home page, activity and tokens", () => {
  let browser: Browser;
  let admin: Client;
  let tab: Tab;
  let failedRun: string;
  let waitingRun: string;

  const start = async (flow: string, input?: unknown): Promise<string> =>
    (await admin.expectStatus([201], 'POST', `/v1/flows/${flow}/runs`, { input })).json.id;

  async function signIn(token: string, options?: Parameters<typeof openTab>[2]) {
    const opened = await openTab(browser, admin.url, options);
    opened.expectRefusals(/status of 401/);
    await opened.page.goto('/console');
    await opened.page.getByLabel('Token').fill(token);
    await opened.button('Sign in').click();
    await opened.panel('Failures by cause').waitFor();
    return opened;
  }

  beforeAll(async () => {
    const starting = startServer({ env: { CATCHFLOW_API_TOKEN: API_TOKEN }, ready: false });
    browser = await launchBrowser();
    admin = new Client((await starting).url, API_TOKEN);

    await admin.uploadFlow({ name: 'ship', edition: 2, do: [{ fail: '{{ Input }}' }] });
    for (const reason of ['No stock for order 4711', 'No stock for order 4712', MARKUP]) {
      failedRun = await start('ship', reason);
      await admin.runWithStatus(failedRun, 'failed');
    }
    waitingRun = (await ask(admin, MARKUP)).runId;
    const trigger = { packName: 'Shop', name: 'Ordered', where: '{{ Event.Payload.total > 9 }}' };
    await admin.uploadFlow({ name: 'audit', edition: 2, trigger, do: [{ trace: 'large' }] });
    await (await admin.registerPack('Shop')).send('Ordered');
    await admin.expectStatus([201], 'POST', '/v1/packs', { name: 'Broker', down: `Refused: ${MARKUP}` });
    await admin.expectStatus([204], 'POST', '/v1/flows/asking/pause');
    tab = await signIn(API_TOKEN);
  });
  afterEach(() => expect(tab.takeComplaints()).toEqual([]));

  test('home shows what needs attention, and a cause leads to its runs alone', async () => {
    await shows(tab.panel('Failures by cause'), 'No stock for order 4712', '2 runs', MARKUP, '1 run');
    await shows(tab.panel('Open questions'), `Deploy ${MARKUP}?`);
    await shows(tab.panel('Dropped triggers'), 'audit', 'total', '1 error');
    await shows(tab.panel('Packs that are down'), 'Broker', `Refused: ${MARKUP}`);
    await shows(tab.panel('Paused flows'), 'asking', 'by api-token');

    const cause = tab.panel('Failures by cause').getByRole('listitem').filter({ hasText: 'No stock' });
    await cause.getByRole('link', { name: 'ship' }).click();
    await shows(tab.page.getByRole('table', { name: 'Runs' }), 'order 4711', 'order 4712');
    expect(await tab.page.locator('tbody tr').count()).toBe(2);
  });

  test('home finds a run, and charts the period that is chosen', async () => {
    const { page } = tab;
    await tab.link('Home').click();
    await tab.link('hour').click();
    await shows(tab.panel('Over time'), 'Runs ended\n3', 'Failures\n3', 'Mean duration');
    const failures = page.getByRole('figure', { name: /^Failures/ });
    await failures.locator('.recharts-bar-rectangle path').first().hover();
    await shows(failures, 'Failed');

    await page.getByLabel('Find a run').fill(failedRun.slice(-8));
    await page.keyboard.press('Enter');
    await shows(page.getByRole('table', { name: 'Runs' }), MARKUP);
    expect(await page.locator('tbody tr').count()).toBe(1);
  });

  test('a stuck command leads to its run', async () => {
    const crane = await admin.registerPack('Crane');
    await admin.uploadFlow({ name: 'lift', do: [{ command: { packName: 'Crane', name: 'Lift' } }] });
    const id = await start('lift');
    await crane.take();
    await start('lift');
    const { queues } = await eventually(async () => {
      const answer = await admin.get('/v1/queues');
      return answer.queues.length > 0 && answer;
    });
    // The server calls them stuck only after minutes, so the overview is given them early.
    const { actions } = await admin.get('/v1/taken-actions');
    const json = { ...(await admin.get('/v1/overview')), stuckCommands: actions, stuckQueues: queues };
    await tab.page.route('**/v1/overview*', (route) => route.fulfill({ json }));
    await tab.link('Home').click();
    await shows(tab.panel('Stuck commands'), 'No pack has taken it.', '1 queued', 'A run of lift waits');
    await tab.panel('Stuck commands').getByRole('link').last().click();
    await tab.page.waitForURL(`**/runs/${id}`);
    await tab.page.unrouteAll();
  });

  test('a token is shown once, and its holder is signed out when it is revoked', async () => {
    const { page } = tab;
    tab.expectRefusals(/status of 400 .*tokens/);
    await tab.link('Tokens').click();
    await tab.button('New token').click();
    await tab.dialogButton('Create').click();
    await shows(page.getByRole('dialog').getByRole('alert'), 'name');
    await page.getByLabel('Name').fill(MARKUP);
    await page.getByLabel('Role').selectOption('operator');
    await tab.dialogButton('Create').click();
    const token = await page.getByRole('group', { name: 'Token' }).innerText();
    expect(await tab.barriers()).toEqual([]);
    await tab.dialogButton('Done').click();
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    await tab.button('New token').click();
    await tab.dialogButton('Create').waitFor();
    expect(await page.content()).not.toContain(token);
    await page.keyboard.press('Escape');

    const holder = await signIn(token);
    await shows(holder.page.getByRole('banner'), MARKUP, 'operator');
    await page.getByRole('row', { name: MARKUP }).getByRole('button').click();
    await tab.dialogButton('Revoke').click();
    await shows(page.getByRole('main'), 'No tokens yet');
    await holder.page.getByLabel('Token').waitFor();
    await holder.page.close();

    await tab.link('Activity').click();
    const activity = page.getByRole('table', { name: 'Activity' });
    await shows(activity, 'api-token', 'token.revoke', 'token.create', MARKUP);
    await page.getByLabel('Flow').selectOption('asking');
    await eventually(async () =>
      expect(await activity.locator('code').allInnerTexts()).toEqual(['flow.pause', 'flow.upload']),
    );
  });

  test('a viewer is offered nothing that an admin is', async () => {
    const viewer = await signIn((await admin.withNewToken('guest', 'viewer')).token);
    const offers: [view: string, text: string, buttons: RegExp[]][] = [
      ['flows/ship', 'No problems', [/^Start a run/, /^Pause/, /^Delete/, /^Save$/]],
      [`runs/${failedRun}`, MARKUP, [/^Retry/, /^Run again/]],
      [`runs/${waitingRun}`, MARKUP, [/^Cancel run/]],
      ['questions', MARKUP, [/^approve/i]],
      ['datastore', 'No items yet', [/^Upload/]],
    ];
    for (const [view, text, buttons] of offers) {
      await Promise.all([tab, viewer].map(({ page }) => page.goto(`/console/${view}`)));
      await shows(viewer.page.getByRole('banner'), 'guest');
      await shows(viewer.page.getByRole('main'), text);
      for (const name of buttons) {
        await tab.page.getByRole('button', { name }).first().waitFor();
        expect([view, await viewer.page.getByRole('button', { name }).allInnerTexts()]).toEqual([view, []]);
      }
    }
    expect(await viewer.link('Tokens').count()).toBe(0);
    expect(viewer.takeComplaints()).toEqual([]);
    await viewer.page.close();
  });

  test('markup stays text, also in the dark on a narrow screen, and axe finds nothing serious', async () => {
    await admin.withNewToken(MARKUP, 'pack', MARKUP);
    const narrow = await signIn(API_TOKEN, { colorScheme: 'dark', viewport: { width: 375, height: 700 } });
    for (const { page, link, barriers } of [tab, narrow]) {
      for (const view of ['Activity', 'Tokens', 'Home']) {
        await link(view).click();
        await shows(page.getByRole('main'), view, MARKUP);
        expect(await barriers()).toEqual([]);
        const images = await page.locator('main img').count();
        const overflow = await page.evaluate('document.documentElement.scrollWidth - innerWidth');
        expect({ view, images, overflow }).toEqual({ view, images: 0, overflow: 0 });
      }
    }
    expect(narrow.takeComplaints()).toEqual([]);
  });
});

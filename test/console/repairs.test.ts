import type { Browser } from 'playwright-core';
import { ask } from '../gateway/asking';
import type { Pack } from '../support/api';
import { describeWithBrowser, launchBrowser } from '../support/browser';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';
import { openTab, shows, type Tab } from './visit';

const MARKUP = '<img src=x onerror=alert(1)><b>&amp;';

const ORDER = `
name: order
edition: 2
title: 'Order {{ Input.id }} {{ Input.note }}'
inputs: { id: { type: string }, note: { type: string, default: '' } }
do:
  - command: { packName: Shop, name: Reserve }
  - command: { packName: Shop, name: Charge }
`;

const APPROVAL = `
name: approval
edition: 2
title: 'Approval of {{ Input.id }}'
inputs: { id: { type: string } }
do:
  - catch: { packName: Shop, name: Approved, match: { order.id: '{{ Input.id }}' } }
`;

const TIDY = `
name: tidy
edition: 2
do:
  - catch: { packName: Shop, name: Never }
finally:
  - command: { packName: Shpo, name: Release }
`;

const FRAGILE = `
name: fragile
edition: 2
trigger: { packName: Shop, name: Counted, where: '{{ 1 / Event.Payload.total > 0 }}' }
do: [exit]
`;

describeWithBrowser('finding, repairing and approving in the console', () => {
  let server: TestServer;
  let browser: Browser;
  let tab: Tab;
  let shop: Pack;

  beforeAll(async () => {
    [server, browser] = await Promise.all([startServer(), launchBrowser()]);
    tab = await openTab(browser, server.url);
    shop = await server.api.registerPack('Shop');
    for (const flow of [ORDER, APPROVAL, TIDY, FRAGILE]) await server.api.uploadFlow(flow);
  });
  afterEach(() => expect(tab.takeComplaints()).toEqual([]));

  const visit = (view: string) => tab.page.goto(`/console/${view}`);
  const main = () => tab.page.getByRole('main');
  const dialog = () => tab.page.getByRole('dialog');
  const status = () => tab.page.getByRole('status', { name: 'Status' });

  async function expectSoundPage() {
    expect(await tab.barriers()).toEqual([]);
    expect(await tab.page.locator('main img').count()).toBe(0);
  }

  async function start(flow: string, input?: unknown): Promise<string> {
    return (await server.api.expectStatus([201], 'POST', `/v1/flows/${flow}/runs`, { input })).json.id;
  }

  async function startWaiting(id: string): Promise<string> {
    const runId = await start('approval', { id });
    await eventually(async () => expect((await server.api.getRun(runId)).catches).toHaveLength(1));
    return runId;
  }

  test('a failed run is found by its title, retried, answered by hand and run again', async () => {
    const { page } = tab;
    const failed = await start('order', { id: '4711', note: MARKUP });
    await shop.answer(await shop.take(), 'Reserved');
    await shop.answer(await shop.take(), 'FATAL', MARKUP);
    await server.api.runWithStatus(failed, 'failed');
    await startWaiting('4712');

    await page.goto('/console');
    await page.getByRole('navigation').getByRole('link', { name: 'Runs' }).click();
    await page.getByLabel('Title, value or id').fill('4711');
    await tab.button('Search').click();
    await tab.link(/^Approval of 4712/).waitFor({ state: 'detached' });
    await shows(page.getByRole('table'), `Order 4711 ${MARKUP}`);
    await expectSoundPage();
    await tab.link(/^Order 4711/).click();
    await shows(main(), 'Ended ', 'A reset in Temporal is not a retry.');
    await expectSoundPage();

    await tab.button('Retry').click();
    await tab.dialogButton('Retry').click();
    await shows(main(), `as a retry of ${failed.slice(-8)}`);
    expect((await shop.take()).command).toBe('Charge');
    await visit('packs');
    await shows(tab.panel('Taken and not answered'), 'Shop.Charge');
    await expectSoundPage();
    await tab.panel('Taken and not answered').getByRole('link').click();
    await tab.panel('Waiting for').getByRole('button', { name: 'Answer by hand' }).click();
    await dialog().getByLabel('Result').fill('Charged');
    await expectSoundPage();
    await tab.dialogButton('Answer').click();
    await shows(status(), 'completed');

    await tab.link(failed.slice(-8)).click();
    await shows(main(), 'It was retried as');
    expect(await tab.button('Retry').count()).toBe(0);
    await tab.button('Run again').click();
    await tab.dialogButton('Run again').click();
    await shows(main(), `as a rerun of ${failed.slice(-8)}`);
    expect((await shop.take()).command).toBe('Reserve');
  });

  test('an event leads with its nearest miss, and that run is sent the event that it waits for', async () => {
    const near = await startWaiting('5512');
    await startWaiting(MARKUP);
    await visit(`events/${await shop.send('Approved', { order: { id: '5512 ' } })}`);
    const nearest = tab.panel('Waiting runs that it did not wake').getByRole('listitem').first();
    await shows(nearest, near.slice(-8), '"5512"', '"5512·"');
    expect(await tab.link('fragile').isVisible()).toBe(false);
    await expectSoundPage();

    await nearest.getByRole('link').click();
    await tab.button('Send this event').click();
    expect(JSON.parse(await dialog().getByLabel('Payload').inputValue())).toEqual({ order: { id: '5512' } });
    await tab.dialogButton('Send').click();
    await shows(status(), 'completed');
  });

  test("a trigger's failure is on the event's row", async () => {
    await shop.send('Counted', { total: 0 });
    await visit('events');
    await shows(tab.page.getByRole('row', { name: /Shop.Counted/ }), 'trigger failed', 'fragile');
    await expectSoundPage();
  });

  test('a bulk cancel counts first, and takes only the runs that fit the address', async () => {
    const chosen = [await startWaiting('batch 1'), await startWaiting('batch 2')];
    const other = await startWaiting('single');
    await visit('runs?flow=approval&q=batch&from=2020-01-01');
    await tab.button('Cancel all').click();
    await shows(dialog(), 'It applies to 2 runs.', 'q=batch', 'from=2020-01-01');
    await expectSoundPage();
    await tab.dialogButton('Cancel 2 runs').click();
    await shows(tab.panel('Bulk actions'), '2 done', 'completed');
    for (const id of chosen) await server.api.runWithStatus(id, 'cancelled');
    expect((await server.api.getRun(other)).status).toBe('running');
    await expectSoundPage();

    await visit(`runs/${chosen[0]}`);
    await shows(tab.panel('Timeline'), 'Cancelled in bulk.');
    expect(await tab.panel('Timeline').innerText()).not.toMatch(/cancelled: cancelled/i);
  });

  test('a clean-up that cannot end says why, and is cut short', async () => {
    await visit(`runs/${await start('tidy')}`);
    await shows(tab.panel('Waiting for'), 'Shop.Never');
    await tab.button('Cancel run').click();
    await tab.dialogButton('Cancel run').click();
    await shows(status(), 'cleaning up');
    await shows(tab.panel('Waiting for'), 'No such pack is registered: "Shpo"');
    await expectSoundPage();
    await tab.button('Force cancel').click();
    await tab.dialogButton('Force cancel').click();
    await shows(status(), 'cancelled');
  });

  test("a question is answered from the inbox at a phone's width, once its fields are right", async () => {
    const { page } = tab;
    const { runId } = await ask(server.api, MARKUP);
    await page.setViewportSize({ width: 375, height: 720 });
    await visit('questions');
    await shows(main(), `Deploy ${MARKUP}?`);
    tab.expectRefusals(/status of 400 .*answer/);
    await page.getByLabel('hosts').fill('0');
    await tab.button('approve').click();
    await shows(page.getByRole('alert'), 'hosts');
    await expectSoundPage();
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(375);
    await page.getByLabel('hosts').fill('3');
    await page.getByLabel('reason').fill(MARKUP);
    await tab.button('reject').click();
    await shows(main(), 'No open questions');
    const { output } = await server.api.runWithStatus(runId, 'completed');
    expect(output).toMatchObject({ choice: 'reject', fields: { hosts: 3, reason: MARKUP, canary: true } });
    await page.setViewportSize({ width: 1280, height: 720 });
  });

  test("a question with no choices is answered on its run's page", async () => {
    const question = { title: 'Which host?', fields: { host: { type: 'string' } } };
    await server.api.uploadFlow({ name: 'host', edition: 2, do: [{ ask: question }] });
    await visit(`runs/${await start('host')}`);
    await tab.panel('Waiting for').getByRole('textbox').fill('db1');
    await expectSoundPage();
    await tab.button('Answer').click();
    await shows(status(), 'completed');
  });

  test('a pack that is down says why, and one of its 1,200 commands is found with its schema', async () => {
    const commands = Array.from({ length: 1200 }, (_, index) => ({
      name: `Call${index}`,
      events: ['Done'],
      input: { type: 'object', properties: { [`key${index}`]: { description: MARKUP } } },
    }));
    await server.api.expectStatus([201], 'POST', '/v1/packs', { name: 'Hub', down: MARKUP, commands });
    await visit('packs');
    await shows(tab.page.getByRole('row', { name: /Hub/ }), 'down', MARKUP);
    await tab.link('Hub').click();
    await shows(tab.panel('Commands'), 'the first 50 of 1,200');
    await tab.page.getByLabel('Find a command').fill('call1199');
    await tab.page.getByText('Input schema').click();
    await shows(main(), 'It says that it cannot work', 'key1199');
    await expectSoundPage();
  });

  test('a file of broken JSON is not stored', async () => {
    const file = { name: 'teams.json', mimeType: 'application/json', buffer: Buffer.from('{"a": 1,}') };
    await visit('datastore');
    await tab.button('Upload').click();
    await dialog().getByLabel('Key').fill('teams');
    await dialog().getByLabel('File').setInputFiles(file);
    await tab.dialogButton('Store').click();
    await shows(dialog(), 'This is not JSON. Line 1');
    await server.api.expectStatus([404], 'GET', '/v1/datastore/teams');

    const buffer = Buffer.from('\ufeff{"a": 1}', 'utf16le');
    await dialog()
      .getByLabel('File')
      .setInputFiles({ ...file, buffer });
    await tab.dialogButton('Store').click();
    await tab.panel('Value').waitFor();
  });
});

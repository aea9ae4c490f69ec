import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { Client } from '../access/client';
import { Pack } from '../support/api';
import { describeWithBrowser, launchBrowser } from '../support/browser';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';
import { tempDir } from '../support/cleanup';
import { openTab, shows, type Tab } from './visit';

const TOKEN = 'dummy-token';
const MARKUP = '<img src=x onerror=alert(1)>';

const NIGHTLY = `name: nightly
edition: 2
trigger: { schedule: '0 2 29 2 *' }
do: [{ trace: night }]`;

const DEPLOY = `name: deploy
edition: 2
inputs:
  app: { type: string, description: '${MARKUP}' }
  build: { type: integer, minimum: 1 }
  zone: { enum: [eu, us], default: us }
  dry: { type: boolean, default: false }
  hosts: { type: array, default: [] }
do: [{ trace: '{{ Input.app }}' }]`;

const disk = (limit: number, name = 'disk') => `name: ${name}
edition: 2
trigger: { packName: Console, name: ${name}, where: '{{ Event.Payload.used > ${limit} }}' }
do:
  - command: { packName: Console, name: Print, input: { message: '{{ Event.Payload.used }} used' } }
`;

describeWithBrowser("a flow's page", () => {
  let server: TestServer;
  let browser: Browser;
  let tab: Tab;
  let api: Client;

  async function signedIn(token: string) {
    const opened = await openTab(browser, server.url);
    await opened.page.addInitScript(`sessionStorage.setItem('catchflow-token', ${JSON.stringify(token)})`);
    return opened;
  }

  beforeAll(async () => {
    const folder = tempDir();
    writeFileSync(join(folder, 'nightly.yaml'), NIGHTLY);
    const env = { CATCHFLOW_API_TOKEN: TOKEN, CATCHFLOW_FLOWS: folder };
    [server, browser] = await Promise.all([startServer({ env }), launchBrowser()]);
    api = await new Client(server.url, TOKEN).withNewToken('ada', 'admin');
    tab = await signedIn(api.token);
    tab.expectRefusals(/status of 400 .*(dryRun|deploy\/runs)/);
  });
  afterEach(() => expect(tab.takeComplaints()).toEqual([]));

  const visit = (flow: string) => tab.page.goto(`/console/flows/${flow}`);
  const main = () => tab.page.getByRole('main');
  const dialog = () => tab.page.getByRole('dialog');
  const field = (name: string) => dialog().getByLabel(new RegExp(`^${name}( \\*)?$`));
  const send = (name: string, payload: unknown) => new Pack(api, 'Console').send(name, payload);
  const start = async (flow: string): Promise<string> =>
    (await api.expectStatus([201], 'POST', `/v1/flows/${flow}/runs`, {})).json.id;

  const waitsForEvent = (id: string) =>
    eventually(async () => (await api.getRun(id)).waitingFor.some(({ type }) => type === 'event'));

  async function write(text: string) {
    await tab.page.getByRole('textbox', { name: 'Flow source' }).focus();
    await tab.page.keyboard.press('ControlOrMeta+A');
    await tab.page.keyboard.insertText(text);
  }

  async function startedRun() {
    await tab.dialogButton('Start').click();
    await tab.page.waitForURL('**/runs/*');
    return api.request('GET', `/v1/runs/${tab.page.url().split('/').at(-1)}`);
  }

  test('says that it comes from a file, and when it is next due', async () => {
    await visit('nightly');
    await shows(main(), 'nightly.yaml', 'undoes what is saved here', 'Next scheduled', 'Feb 29');
    expect(await tab.barriers()).toEqual([]);
  });

  test('its start form is built from its inputs, and keeps every digit', async () => {
    await api.uploadFlow(DEPLOY);
    await visit('deploy');
    await tab.button('Start a run').click();
    await field('build').fill('0');
    await tab.dialogButton('Start').click();
    await shows(dialog(), MARKUP, '"app" is required', '"build" must be at least 1');
    expect(await tab.barriers()).toEqual([]);
    await field('app').fill('007');
    await field('build').fill('12345678901234567890');
    await field('dry').selectOption('true');
    await field('hosts').fill('["a"]');
    expect((await startedRun()).text).toContain(
      '{"app":"007","build":12345678901234567890,"zone":"us","dry":true,"hosts":["a"]}',
    );
  });

  test('shows a trigger that fails, and starts on a past event or a written one', async () => {
    await api.uploadFlow(disk(90, 'full'));
    await send('full', { free: 3 });
    const past = await send('full', { used: 41 });
    await visit('full');
    await shows(main(), 'Its trigger failed on 1 event', 'Its trigger fails', 'No run has started');
    expect(await tab.barriers()).toEqual([]);

    const printed = async () => {
      const { json } = await startedRun();
      const { history } = await api.runWithStatus(json.id, 'completed');
      const { actionId } = history.find(({ type }) => type === 'command')!;
      return (await api.get(`/v1/actions/${actionId}`)).input.message;
    };
    await tab.button('Start a run').click();
    await field('Event').selectOption(past);
    await shows(dialog(), '"used": 41');
    expect(await printed()).toBe('41 used');
    await visit('full');
    await tab.button('Start a run').click();
    await field('Payload').fill('{"used": 7}');
    expect(await printed()).toBe('7 used');
  });

  test('a step flow starts on a written event', async () => {
    await tab.page.goto('/console/new-flow?example=hello');
    await tab.button('Save').click();
    await tab.button('Start a run').click();
    await field('Payload').fill('{"name": "Ada"}');
    await startedRun();
    await shows(tab.page.locator('.node[data-mark=passed]'), 'Console.Print');
  });

  test('the starter flow is in edition 2, and takes an answer with no payload', async () => {
    await tab.page.goto('/console/new-flow');
    await shows(tab.panel('Source'), 'No problems');
    expect(await tab.barriers()).toEqual([]);
    await tab.button('Save').click();
    await shows(main(), 'script flow, edition 2');
    const id = await start('my-flow');
    await waitsForEvent(id);
    await send('Answer', null);
    expect(await api.runWithStatus(id, 'completed')).toMatchObject({ result: 'answered' });
  });

  test('a template is tried in either edition', async () => {
    await send('Reading', { level: 7 });
    await tab.page.goto('/console/playground');
    await tab.page.getByRole('textbox', { name: 'Template' }).fill('{{ Event.Payload.level / 2 }} m');
    await shows(tab.page.getByRole('group', { name: 'Rendered' }), '3.5 m');
    await tab.page.getByLabel('Edition').selectOption('1');
    await tab.page
      .getByRole('textbox', { name: 'Template' })
      .fill("{{ Event.Payload.none|default:'none' }} m");
    await shows(tab.page.getByRole('group', { name: 'Rendered' }), 'none m');
  });

  test.each([
    ['Start them, in order', 'completed'],
    ['Drop them', 'cancelled'],
  ])('it is paused, and resumed with "%s"', async (choice, status) => {
    await api.uploadFlow({ name: 'held', do: [{ trace: 'a' }] });
    await visit('held');
    await tab.button('Pause').click();
    await shows(main(), 'by ada. New runs are queued');
    const id = await start('held');
    await api.runWithStatus(id, 'queued');
    await tab.button('Resume').click();
    await dialog().getByLabel(choice).check();
    expect(await tab.barriers()).toEqual([]);
    await tab.dialogButton('Resume').click();
    await api.runWithStatus(id, status);
  });

  test('an earlier version is compared and restored', async () => {
    const flow = (word: string) => `name: versioned\ndo:\n  - trace: ${word}`;
    await api.uploadFlow(flow(MARKUP));
    await api.uploadFlow(flow('second'));
    await visit('versioned');
    await shows(tab.panel('Versions'), 'ada', 'live');
    await tab.panel('Versions').getByRole('button').last().click();
    await shows(dialog().locator('ins'), MARKUP);
    await shows(dialog().locator('del'), 'second');
    expect(await tab.barriers()).toEqual([]);
    await tab.dialogButton('Restore').click();
    await shows(tab.panel('Versions'), 'restored from version');
    await shows(tab.panel('Source'), MARKUP);
  });

  test('a draft is backtested, and one of its runs saved as a test', async () => {
    await api.uploadFlow(disk(90));
    for (const used of [85, 95]) await send('disk', { used });
    await api.runWithStatus((await api.listRuns({ flow: 'disk' }))[0]!.id, 'completed');
    await visit('disk');
    await write(disk(80));
    await tab.button('Backtest').click();

    // The first request is left hanging, so that there is something to stop.
    await tab.page.route('**/v1/backtests*', () => undefined, { times: 1 });
    await tab.dialogButton('Play').click();
    await dialog().getByRole('progressbar').waitFor({ state: 'attached' });
    await Promise.all([tab.page.waitForEvent('requestfailed'), tab.dialogButton('Stop').click()]);

    await tab.dialogButton('Play').click();
    await shows(tab.panel('Report'), '1 the same', '1 added', 'followed only as far as Console.Print');
    expect(await tab.barriers()).toEqual([]);
    await field('A result to assume for Console.Print').fill('Printed');
    await tab.dialogButton('Play again').click();
    await tab.dialogButton('Play again').waitFor({ state: 'detached' });
    const [file] = await Promise.all([
      tab.page.waitForEvent('download'),
      tab.dialogButton('Save as a test').click(),
    ]);
    expect(file.suggestedFilename()).toBe('disk.test.yaml');
    expect(readFileSync(await file.path(), 'utf8')).toContain('85 used');
    expect((await api.get('/v1/flows/disk/source')).source).toBe(disk(90));
  });

  test("the editor completes a command's input and its edition's filters, and keeps hints apart", async () => {
    const input = {
      properties: { colour: { $ref: '#/$defs/colour' } },
      $defs: { colour: { enum: ['teal'] } },
    };
    await api.expectStatus([201], 'POST', '/v1/packs', {
      name: 'Lamp',
      commands: [{ name: 'Set', events: [], input }],
    });
    const pick = async (typed: string, option: string) => {
      await tab.page.keyboard.type(typed);
      await tab.page.getByRole('option', { name: option, exact: true }).click();
    };
    await tab.page.goto('/console/new-flow');
    await write(
      'name: a\nedition: 2\ndo:\n  - command:\n      packName: Lamp\n      name: Set\n      input:\n        ',
    );
    await pick('col', 'colour');
    await pick('te', 'teal');
    await write("name: a\nedition: 2\ndo:\n  - trace: '{{ Input | ");
    await pick('from', 'fromjson');
    await write("name: a\ndo:\n  - trace: '{{ Input|");
    await pick('yes', 'yesno');

    await write("name: a\nedition: 2\ninputs: { b: { default: '{{ c }}' } }\ndo: [{ trace: a }]");
    await shows(tab.page.getByRole('list', { name: 'Hints' }), 'Hint, line 3', 'never a template');
    await shows(tab.panel('Source'), 'No problems', '1 hint');
    expect(await tab.barriers()).toEqual([]);
  });

  test('the diagram marks a command that only failed and where a run was cancelled, and holds every edge', async () => {
    const pack = await api.registerPack('Flaky');
    await api.uploadFlow(`name: marked
do:
  - state: again
  - command: { packName: Flaky, name: Try }
    onFatal: [{ trace: failed }]
  - command: { packName: Console, name: Print, input: { message: a } }
    wait: false
  - catch: { packName: Console, name: Never }
  - jump: again`);
    const id = await start('marked');
    await pack.answer(await pack.take(), 'FATAL');
    await waitsForEvent(id);
    await api.expectStatus([202], 'POST', `/v1/runs/${id}/cancel`);
    await tab.page.goto(`/console/runs/${id}`);
    await shows(tab.page.locator('.node[data-mark=unsuccessful]'), 'Flaky.Try');
    await shows(tab.page.locator('.node[data-mark=cancelled]'), 'catch Console.Never');

    const overhang = await tab.page.evaluate(`(() => {
      const sheet = document.querySelector('.diagram-sheet [aria-hidden] > svg');
      const { x, width } = sheet.getBBox();
      return Math.max(-x, x + width - sheet.width.baseVal.value);
    })()`);
    expect(overhang).toBeLessThan(0);
  });

  test('the list of flows is sorted by a count, or by name backwards', async () => {
    await api.uploadFlow({ name: 'waits', do: [{ catch: { packName: 'Console', name: 'Never' } }] });
    await api.uploadFlow({ name: 'zzz', do: [{ trace: 'a' }] });
    await api.runWithStatus(await start('waits'), 'running');
    await tab.page.goto('/console/flows');
    const first = tab.page.locator('tbody .name').first();
    await tab.button('Flow').click();
    await shows(first, 'zzz');
    await tab.button('Running').click();
    await shows(first, 'waits');
  });

  test('a viewer is offered nothing that changes it', async () => {
    const viewer = await signedIn((await api.withNewToken('bo', 'viewer')).token);
    await viewer.page.goto('/console/flows/nightly');
    await shows(viewer.page.getByRole('main'), 'but not save them');
    expect(await viewer.page.locator('.page-head').getByRole('button').allInnerTexts()).toEqual(['Backtest']);
    expect(viewer.takeComplaints()).toEqual([]);
  });
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { Pack } from '../support/api';
import { describeWithBrowser, launchBrowser } from '../support/browser';
import { ROOT } from '../support/build';
import { eventually } from '../support/eventually';
import { startServer, type TestServer } from '../support/server';
import { openTab, shows, type Tab } from './visit';

const BROKEN = `name: approve
results: [approved]
do:
  - context: { app: "{{ Input.app }}" }
  - command: { packName: Console, name: Print, input: { message: "Ship {{ Context.app }}?" } }
  - do:
      - catch: { packName: Console, name: Answer }
    expire: 1h
  - exit: aproved`;

const MARKUP = '<img src=x onerror=alert(1)><b>50%2F/ &amp;';
const WAIT = { catch: { packName: 'Console', name: 'Never' } };

describeWithBrowser('the web console', () => {
  let server: TestServer;
  let browser: Browser;
  let tab: Tab;

  beforeAll(async () => {
    [server, browser] = await Promise.all([startServer(), launchBrowser()]);
    tab = await openTab(browser, server.url);
  });
  afterEach(() => expect(tab.takeComplaints()).toEqual([]));

  const visit = (view: string, name?: string) =>
    tab.page.goto(`/console/${view}${name === undefined ? '' : `/${encodeURIComponent(name)}`}`);
  const main = () => tab.page.getByRole('main');
  const editor = () => tab.page.getByRole('textbox', { name: 'Flow source' });
  const status = () => tab.page.getByRole('status', { name: 'Status' });
  const send = (name: string, payload?: unknown) => new Pack(server.api, 'Console').send(name, payload);

  async function start(flow: string, input?: unknown): Promise<string> {
    const route = `/v1/flows/${encodeURIComponent(flow)}/runs`;
    return (await server.api.expectStatus([201], 'POST', route, { input })).json.id;
  }

  async function write(text: string) {
    await editor().focus();
    await tab.page.keyboard.press('ControlOrMeta+A');
    await tab.page.keyboard.insertText(text);
  }

  test('a browser at / reaches it, and an empty one says what to do first', async () => {
    await tab.page.goto('/');
    await shows(main(), 'No flows yet');
    expect(tab.page.url()).toBe(`${server.url}/console`);
    await tab.link('Tokens').waitFor();
    const sections = await tab.page.getByRole('navigation').getByRole('link').allInnerTexts();
    expect(sections.map((name) => name.trim())).toEqual([
      'Home',
      'Flows',
      'Runs',
      'Questions',
      'Events',
      'Packs',
      'Datastore',
      'Playground',
      'Activity',
      'Tokens',
    ]);
    await tab.link('Write your first flow').click();
    await shows(tab.panel('Source'), 'No problems');
    await shows(tab.panel('Diagram'), 'catch Console.Answer');
  });

  test('a broken flow is mended and saved; its run waits, is answered, and ends without a reload', async () => {
    const { page } = tab;
    tab.expectRefusals(/status of 400 .*dryRun/);
    await visit('new-flow');
    await write(BROKEN);
    await shows(page.getByRole('list', { name: 'Problems' }), 'Error, line 9', 'Did you mean "approved"?');
    await shows(page.locator('.cm-lintRange-error'), 'aproved');
    await tab.button('Save').click();
    // A notification stays for as long as the pointer is on it.
    await page.getByText('Mend the errors first.').hover();
    expect(await tab.barriers()).toEqual([]);
    await server.api.expectStatus([404], 'GET', '/v1/flows/approve');

    await page.getByRole('button', { name: /Error, line 9/ }).click();
    await page.keyboard.press('ArrowRight');
    await page.keyboard.type('p');
    await shows(tab.panel('Source'), 'No problems');
    await page.keyboard.press('ControlOrMeta+S');
    await page.waitForURL('**/flows/approve');
    expect((await server.api.get('/v1/flows/approve/source')).source).toBe(
      BROKEN.replace('aproved', 'approved'),
    );

    await tab.button('Start a run').click();
    await page.getByLabel('Input', { exact: true }).fill('{"app": shop}');
    await tab.dialogButton('Start').click();
    await shows(page.getByRole('dialog'), 'This is not JSON. Line 1, column 9');
    await page.getByLabel('Input', { exact: true }).fill('{"app": "shop", "n": 12345678901234567890}');
    await tab.dialogButton('Start').click();

    await shows(tab.panel('Waiting for'), 'catch Console.Answer', 'line 7', ' left', 'until');
    await shows(page.locator('[aria-current=step]'), 'catch Console.Answer');
    await shows(tab.panel('Context'), 'shop');
    await shows(tab.panel('Input'), '12345678901234567890');
    await page.getByText('Sent Console.Print').click();
    await shows(tab.panel('Timeline'), '"message": "Ship shop?"', 'Result Console.Printed');
    expect(await tab.link('Open in Temporal').getAttribute('href')).toContain(server.uiUrl);
    expect(await tab.barriers()).toEqual([]);

    await send('Answer');
    await shows(status(), 'completed', 'approved');
    expect(await page.locator('[aria-current=step]').count()).toBe(0);
    await shows(page.locator('[data-mark=passed]'), 'exit approved');
  });

  test("the editor completes keys and a pack's commands, and keeps a draft through a reload", async () => {
    const { page } = tab;
    tab.expectRefusals(/status of 400 .*dryRun/);
    const pick = async (typed: string, option: string) => {
      await page.keyboard.type(typed);
      await page.getByRole('option', { name: option, exact: true }).click();
    };
    await visit('new-flow');
    await write('name: drafted\ndo:\n  - ');
    await pick('comm', 'command');
    await pick('{ pack', 'packName');
    await pick('Co', 'Console');
    await pick(', name: P', 'Print');
    await page.reload();
    await shows(editor(), '- command: { packName: Console, name: Print');
  });

  test('saving over a newer version asks first, and so does deleting', async () => {
    const flow = (message: string) => `name: shared\ndo: [{ trace: ${message} }]`;
    const saved = async () => (await server.api.get('/v1/flows/shared/source')).source;
    await server.api.uploadFlow(flow('first'));
    await visit('flows', 'shared');
    await write(flow('mine'));
    await server.api.uploadFlow(flow('theirs'));
    await tab.button('Save').click();
    await shows(tab.page.getByRole('dialog'), 'has been saved again');
    expect(await saved()).toBe(flow('theirs'));
    await tab.dialogButton('Replace').click();
    await tab.page.getByText('Saved shared').waitFor();
    expect(await saved()).toBe(flow('mine'));

    await tab.button('Delete').click();
    await tab.dialogButton('Delete').click();
    await tab.page.waitForURL('**/console/flows');
    await server.api.expectStatus([404], 'GET', '/v1/flows/shared');
  });

  test('an event that did nothing is explained, and a template is tried on it', async () => {
    const { page } = tab;
    const trigger = { packName: 'Console', name: 'Disk', where: '{{ Event.Payload.used > 90 }}' };
    await server.api.uploadFlow({ name: 'disk-full', trigger, do: [{ trace: 'full' }] });
    await visit('playground');
    await page.getByLabel('Event name').fill('Disk');
    await page.getByRole('textbox', { name: 'Payload' }).fill('{"used": 73}');
    await tab.button('Send').click();
    await tab.link('Explain it').waitFor();
    await tab.link('Events').click();
    await tab.link('Console.Disk').click();
    await shows(tab.panel('What it did'), 'Nothing.');
    await shows(
      tab.panel('Flows that it did not start'),
      'disk-full',
      trigger.where,
      'Event.Payload.used\n73',
    );

    await tab.link('Try a template on it').click();
    await page.getByRole('textbox', { name: 'Template' }).fill('{{ 100 - Event.Payload.used }} free');
    await shows(page.getByRole('group', { name: 'Rendered' }), '27');
    await page.getByRole('textbox', { name: 'Template' }).fill('{{ Event.Name|uper }}');
    await shows(page.getByRole('alert'), 'uper');
  });

  test('a run is cancelled by keyboard, after a question, and its child with it', async () => {
    const { page } = tab;
    await server.api.uploadFlow({ name: 'child', do: [WAIT] });
    await server.api.uploadFlow({ name: 'parent', do: [{ chain: { flow: 'child' } }] });
    const id = await start('parent');
    await visit('runs', id);
    await shows(tab.panel('Children'), 'catch Console.Never');
    await tab.button('Cancel run').press('Enter');
    await tab.dialogButton('Go back').and(page.locator(':focus')).waitFor();
    expect(await server.api.getRun(id)).toMatchObject({ status: 'running' });
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await shows(status(), 'cancelled');
    await shows(tab.panel('Children'), 'cancelled');

    await tab
      .panel('Children')
      .getByRole('link', { name: /^child/ })
      .click();
    expect(await tab.link('its parent run').getAttribute('href')).toBe(`/console/runs/${id}`);
  });

  test('the mouse-and-key example is played with real input', async () => {
    const { page } = tab;
    await server.api.uploadFlow(readFileSync(join(ROOT, 'flows/mouse-and-key.yaml'), 'utf8'));
    await visit('playground');
    await page.getByRole('application', { name: 'Input pad' }).click();
    await page.keyboard.press('m');
    await shows(page.getByRole('log'), 'Hold the mouse button');
    // Neither of these has both down at once.
    await page.mouse.down();
    await page.mouse.up();
    await page.keyboard.press('x');

    await page.mouse.down();
    await page.keyboard.down('k');
    await shows(page.getByRole('log'), 'Both are down: the mouse button and k.');
    await page.mouse.up();
    await page.keyboard.up('k');
  });

  test('a command for a pack that is not there stands out until the pack comes', async () => {
    const command = { packName: 'Crane', name: 'Lift', packLabels: { site: 'north' } };
    await server.api.registerPack('Crane', { labels: { site: 'south' } });
    await server.api.uploadFlow({ name: 'lift', do: [{ command }] });
    await visit('runs', await start('lift'));
    await shows(tab.panel('Waiting for'), 'No such pack is registered: "Crane" with the labels site=north.');
    await tab.link('Packs').click();
    const stranded = tab.panel('Waiting for a pack that is not there');
    await stranded.getByRole('link', { name: '1 queued' }).click();
    await shows(tab.panel('Queued for Crane'), 'Lift', 'lift');
    expect(await tab.barriers()).toEqual([]);
    await server.api.registerPack('Crane', { labels: { site: 'north' } });
    await stranded.waitFor({ state: 'detached' });
  });

  test('a datastore item is uploaded, shown and deleted', async () => {
    const { page } = tab;
    const json = '{"2":"b","1":1.10}';
    await visit('datastore');
    await tab.button('Upload').click();
    await page.getByLabel('Key').fill('teams/eu');
    await page
      .getByLabel('File')
      .setInputFiles({ name: 't.json', mimeType: 'application/json', buffer: Buffer.from(json) });
    await tab.dialogButton('Store').click();
    await shows(tab.panel('Value'), '"2": "b",\n  "1": 1.10');
    expect((await server.api.request('GET', '/v1/datastore/teams%2Feu')).text).toBe(json);
    await tab.button('Delete').click();
    await tab.dialogButton('Delete').click();
    await shows(main(), 'No items yet');
  });

  test('runs are filtered and paged through the address', async () => {
    const rows = () => tab.page.locator('tbody tr').count();
    await server.api.uploadFlow({ name: 'line', concurrency: { mode: 'queue' }, do: [WAIT] });
    await Promise.all(Array.from({ length: 54 }, () => start('line')));
    await visit('flows');
    await tab.page.getByRole('row', { name: /^line/ }).getByRole('link', { name: '53' }).click();
    await tab.button('Older').click();
    await eventually(async () => expect(await rows()).toBe(3));
    await tab.page.reload();
    await tab.button('Newer').click();
    await eventually(async () => expect(await rows()).toBe(50));
    await tab.link('running').click();
    await eventually(async () => expect(await rows()).toBe(1));
  });

  test('a flow of 200 statements is drawn with its wait in view, and 3 MB of payload is cut short', async () => {
    const traces = Array.from({ length: 199 }, (_, index) => ({ trace: `note ${index}` }));
    const trigger = { packName: 'Console', name: 'Large' };
    await server.api.uploadFlow({ name: 'long', trigger, do: [...traces, WAIT] });
    const payload = Array.from({ length: 100_000 }, (_, index) => ({ index, text: 'abcdefgh' }));
    await visit('events', await send('Large', payload));
    const [download] = await Promise.all([
      tab.page.waitForEvent('download'),
      tab.button('Download all of it').click(),
    ]);
    expect(readFileSync(await download.path(), 'utf8')).toBe(JSON.stringify(payload));
    expect((await tab.panel('Payload').innerText()).length).toBeLessThan(30_000);

    await tab.panel('What it did').getByRole('link').click();
    const frame = tab.page.getByRole('group', { name: 'Flow diagram' });
    await eventually(async () => {
      const [outer, wait] = [await frame.boundingBox(), await frame.locator('[aria-current]').boundingBox()];
      return wait!.y > outer!.y && wait!.y < outer!.y + outer!.height;
    });
    expect(await frame.locator('li').count()).toBe(202);
    await tab.button('Older').click();
    await shows(tab.panel('Timeline'), 'Started by Console.Large');
  });

  test('markup stays text in every view, in the dark on a narrow screen, and axe finds nothing serious', async () => {
    const { api } = server;
    const pack = await api.registerPack(MARKUP, { commands: [MARKUP], labels: { [MARKUP]: MARKUP } });
    const topic = { packName: MARKUP, name: MARKUP };
    const print = { packName: 'Console', name: 'Print', input: { message: MARKUP } };
    await api.uploadFlow({
      name: MARKUP,
      description: MARKUP,
      trigger: { ...topic, context: { note: MARKUP } },
      do: [
        { command: print },
        { switch: '{{ Context.note }}', cases: { [MARKUP]: [{ trace: MARKUP }] } },
        { command: topic },
      ],
    });
    const eventId = await pack.send(MARKUP, { [MARKUP]: MARKUP });
    const key = encodeURIComponent(MARKUP);
    await api.expectStatus([201], 'PUT', `/v1/datastore/${key}`, MARKUP, { 'content-type': 'text/html' });
    await eventually(async () => (await api.get(`/v1/queues/${key}`)).actions.length > 0);
    const [run] = await api.listRuns({ flow: MARKUP });

    const views = [
      'flows',
      `flows/${key}`,
      `runs?flow=${key}`,
      `runs/${run!.id}`,
      'events',
      `events/${eventId}`,
    ];
    views.push(
      'packs',
      `packs/${encodeURIComponent(pack.id)}`,
      'datastore',
      `datastore/${key}`,
      'playground',
      'activity',
    );
    const narrow = await openTab(browser, server.url, {
      colorScheme: 'dark',
      viewport: { width: 375, height: 700 },
    });
    for (const { page, barriers } of [tab, narrow]) {
      await page.goto('/console/flows');
      for (const view of views) {
        await page.evaluate(`history.pushState(null, '', ${JSON.stringify(`/console/${view}`)})`);
        await shows(page.getByRole('main'), MARKUP);
        expect(await barriers()).toEqual([]);
        if (/^(flows|runs)\//.test(view))
          await shows(page.getByRole('group', { name: 'Flow diagram' }), MARKUP);
        const images = await page.locator('main img').count();
        const overflow = await page.evaluate('document.documentElement.scrollWidth - innerWidth');
        expect({ view, images, overflow }).toEqual({ view, images: 0, overflow: 0 });
      }
    }
    expect(narrow.takeComplaints()).toEqual([]);
    await narrow.page.close();
  }, 300_000);

  test('it says what is missing, and that the server is away', async () => {
    tab.expectRefusals(/status of 404 .*runs\/gone|net::ERR_/);
    await visit('runs', 'gone');
    await shows(tab.page.getByRole('alert'), 'There is no run "gone".');
    await visit('packs');
    await tab.link('Console').waitFor();
    await server.stop();
    await shows(main(), 'The server does not answer.', 'Console');
  });

  test('under access control it asks for the token, and keeps it through a reload', async () => {
    const { page } = tab;
    const signIn = async (token: string) => {
      await page.getByLabel('Token').fill(token);
      await page.keyboard.press('Enter');
    };
    tab.expectRefusals(/status of 401/);
    const token = 'a-token-that-is-long-enough-to-be-hard-to-guess';
    await server.restart({ env: { CATCHFLOW_API_TOKEN: token }, ready: false });
    await visit('packs');
    await signIn('wrong');
    await shows(page.getByRole('alert'), 'token');
    expect(await tab.barriers()).toEqual([]);
    await signIn(token);
    await tab.link('Console').waitFor();
    await page.reload();
    await tab.link('Console').waitFor();
    await tab.button('Sign out').click();
    await page.getByLabel('Token').waitFor();
  });
});

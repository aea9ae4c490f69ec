import { defaultPayloadConverter } from '@temporalio/common';
import { describeWithBrowser, launchBrowser } from '../support/browser';
import { eventually } from '../support/eventually';
import { startStage } from './stage';

const DESCRIPTION =
  '1. *Asks* _first_ in my_team: [link](http://127.0.0.1:1/) http://127.0.0.1:1/ <b>a@b</b> &amp; `a\\b` $x$ --force';
const THREAD = "**it's** `` 1/2 -- <img src=x> | [link](http://127.0.0.1:1/)";

describeWithBrowser("Temporal's Web UI", () => {
  test("shows a run in the flow's words, and users' text as it was written", async () => {
    const stage = await startStage();
    const slack = await stage.api.registerPack('Slack');
    await stage.upload(`
name: Deploy my_app
description: ${JSON.stringify(DESCRIPTION)}
trigger: { packName: Slack, name: Asked, context: { thread: '{{ Event.Payload }}' } }
do:
  - command: { packName: Slack, name: SendMessage }
  - do: [catch: { packName: Slack, name: Replied, match: { thread: '{{ Context.thread }}' } }]
    expire: 1h`);
    await slack.send('Asked', THREAD);
    const [id] = await stage.runsOf('Deploy my_app', 1);
    const question = await slack.take();
    await eventually(async () =>
      (await stage.eventsOf(id)).some((event) => event.markerRecordedEventAttributes),
    );
    await slack.answer(question, 'MessageSent');
    await eventually(async () => (await stage.openTimersOf(id)) === 1);

    const { runId, typedSearchAttributes } = await stage.workflow(id).describe();
    expect(id).toMatch(/^deploy-my-app-/);
    const attributes = typedSearchAttributes.getAll().map(({ key, value }) => [key.name, value]);
    expect(Object.fromEntries(attributes)).toMatchObject({
      CatchflowFlow: 'Deploy my_app',
      CatchflowTrigger: 'Slack.Asked',
    });
    const summaries = (await stage.eventsOf(id)).flatMap((event) => event.userMetadata?.summary ?? []);
    expect(summaries.map((summary) => defaultPayloadConverter.fromPayload(summary))).toEqual(
      expect.arrayContaining(['Slack.SendMessage', 'catch Slack.Replied', 'expire 1h']),
    );

    const page = await (await launchBrowser()).newPage({ viewport: { width: 1400, height: 1100 } });
    page.setDefaultTimeout(90_000);
    await page.goto(`${stage.server.uiUrl}/namespaces/default/workflows/${id}/${runId}/timeline`);
    for (const label of ['Slack.SendMessage', 'result Slack.MessageSent', 'expire 1h'])
      await page.getByText(label, { exact: true }).waitFor();

    await page.getByRole('tab', { name: 'User Metadata' }).click();
    const panels = () => page.frames().filter((frame) => frame !== page.mainFrame());
    await eventually(async () => {
      const texts = await Promise.all(panels().map((frame) => frame.locator('main').innerText()));
      expect(texts.map((text) => text.trim()).sort()).toEqual([
        DESCRIPTION,
        'Deploy my_app, started by Slack.Asked',
        expect.stringContaining(`catch Slack.Replied with thread = "${THREAD}" at line 7, until 2`),
      ]);
    });
    for (const frame of panels()) expect(await frame.locator('a, img, b, em, strong, ol').count()).toBe(0);
  });
});

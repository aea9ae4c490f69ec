import { setTimeout as sleep } from 'node:timers/promises';
import { type JsonValue, parseJson, stringifyJson } from '../../src/template';
import { commandDifferences, differences, runDifferences } from '../../src/flow-tests/differences';
import type {
  ExpectedCommand,
  ExpectedRun,
  FlowTest,
  Reply,
  RunChoice,
  TestStep,
  Topic,
} from '../../src/flow-tests/flow-test';
import type { Api, Pack } from '../support/api';
import { eventually } from '../support/eventually';

const members = (json: string) => parseJson(json) as Map<string, JsonValue>;
const eventBody = ({ name, payload }: Reply) =>
  `{"event":${JSON.stringify(name)}${payload ? `,"payload":${payload}` : ''}}`;

/** Plays a flow test through HTTP, as packs would, with the comparisons of the offline runner. */
export class ServerPlayer {
  private readonly packs = new Map<string, Pack>();
  private readonly taken: { resultUrl: string }[] = [];
  private earlier = new Set<string>();

  constructor(
    private readonly api: Api,
    private readonly test: FlowTest,
    private readonly atRest: () => Promise<unknown>,
  ) {}

  async play() {
    const { api, test } = this;
    const flows = [...test.flows, test.flow];
    this.earlier = new Set((await api.listRuns({ limit: '500' })).map(({ id }) => id));
    for (const { document } of flows) await api.uploadFlow(stringifyJson(document));
    for (const [key, value] of test.datastore) {
      const [type, body] =
        typeof value === 'string' ? ['text/plain', value] : ['application/json', stringifyJson(value)];
      await api.expectStatus([201, 204], 'PUT', `/v1/datastore/${key}`, body, { 'content-type': type });
    }
    try {
      for (const step of test.steps) await this.perform(step);
      await this.expectNoCommand();
    } finally {
      for (const { flow } of flows) await api.request('DELETE', `/v1/flows/${flow.name}`);
      for (const { id } of await this.runs()) await api.request('POST', `/v1/runs/${id}/cancel?force=true`);
    }
  }

  private async perform(step: TestStep): Promise<unknown> {
    const { api } = this;
    switch (step.type) {
      case 'send': {
        const { path } = await this.pack(step.event);
        // Offline, every run comes to rest between two steps. That decides who holds a concurrency key.
        await this.atRest();
        const body = await this.withRealIds(eventBody({ ...step, name: step.event.name }));
        return api.expectStatus([202], 'POST', `${path}/events`, body);
      }
      case 'start': {
        const statuses = step.refused ? [400] : [201, 409];
        const { text } = await api.expectStatus(
          statuses,
          'POST',
          `/v1/flows/${step.flow}/runs`,
          `{"input":${step.input}}`,
        );
        expect(text).toContain(step.refused ?? '');
        return;
      }
      case 'expectCommand':
        await this.take(step.command);
        return step.reply && this.answer(this.taken.length - 1, step.reply);
      case 'answer':
        return this.answer(step.to, step.reply);
      case 'wait':
        return sleep(step.milliseconds);
      case 'cancel':
        await this.atRest();
        return api.expectStatus([202], 'POST', `/v1/runs/${await this.choose(step.run)}/cancel`);
      case 'expectNoCommand':
        return this.expectNoCommand();
      case 'expectQuestion':
        throw new Error('This player answers no questions.');
      case 'expectEvent':
        return eventually(async () => {
          const { packName, name } = step.event;
          const [latest] = (await api.get(`/v1/events?packName=${packName}&name=${name}`)).events;
          expect(differences('payload', step.payload, parseJson(JSON.stringify(latest.payload)))).toEqual([]);
        });
      case 'expectItem':
        return eventually(async () => {
          const { status, text } = await api.request('GET', `/v1/datastore/${step.key}`);
          expect(differences('value', step.value, status === 404 ? undefined : parseJson(text))).toEqual([]);
        });
      case 'expectRun':
        return eventually(async () => expect(await this.differences(step.run)).toEqual([]), {
          timeoutMs: 30_000,
        });
      case 'expectRuns':
        await this.atRest();
        expect(await this.runs(step.flow)).toHaveLength(step.count);
    }
  }

  /** A test knows a run by its flow and its number. */
  private async withRealIds(text: string) {
    const runs = await this.runs();
    return runs.reduce(
      (done, { id, flow }, index) => done.replaceAll(`"${flow}-${index + 1}"`, `"${id}"`),
      text,
    );
  }

  private async pack({ packName, packLabels }: Topic) {
    const key = JSON.stringify([packName, packLabels]);
    const pack =
      this.packs.get(key) ??
      (await this.api.registerPack(packName, { labels: Object.fromEntries(packLabels) }));
    this.packs.set(key, pack);
    return pack;
  }

  private async take(expected: ExpectedCommand) {
    const labels = await eventually(async () => {
      const offer = (await this.offered()).find(
        ({ packName, name }) => packName === expected.packName && name === expected.name,
      );
      return offer ? Object.entries<string>(offer.packLabels ?? {}) : false;
    });
    const packLabels = labels as [string, string][];
    const { path } = await this.pack({ ...expected, packLabels });
    const { text, json } = await this.api.expectStatus([200], 'POST', `${path}/actions/take?wait=20`);
    expect(json.command).toBe(expected.name);
    const input = members(text).get('input') ?? null;
    expect(commandDifferences(expected, { ...expected, packLabels, input })).toEqual([]);
    this.taken.push({
      resultUrl: json.links.find(({ rel }: { rel: string }) => rel.endsWith('actionResult')).href,
    });
  }

  private answer(index: number, reply: Reply) {
    return this.api.expectStatus([202], 'POST', this.taken[index]!.resultUrl, eventBody(reply));
  }

  private async offered() {
    const audits = await Promise.all(
      (await this.runs()).map(({ id }) => this.api.get(`/v1/audit/flows/${id}`)),
    );
    type Audited = {
      packName: string;
      name: string;
      packLabels?: Record<string, string>;
      state: { value: string };
    };
    return audits
      .flatMap(({ actions }) => Object.values<Audited>(actions))
      .filter(({ state }) => state.value === 'NEW');
  }

  private async expectNoCommand() {
    await this.atRest();
    expect(await this.offered()).toEqual([]);
  }

  private async runs(flow?: string) {
    const runs = await this.api.listRuns({ limit: '500', ...(flow && { flow }) });
    return runs.filter(({ id }) => !this.earlier.has(id)).reverse();
  }

  private async choose({ flow, number = 0 }: RunChoice) {
    return (await this.runs(flow)).at(number - 1)!.id;
  }

  private async differences(expected: ExpectedRun) {
    const { text, json: run } = await this.api.expectStatus(
      [200],
      'GET',
      `/v1/runs/${await this.choose(expected)}`,
    );
    const history: { type: string; message: string }[] = run.history;
    return runDifferences(expected, {
      ...run,
      output: members(text).get('output'),
      context: [...(members(text).get('context') as Map<string, JsonValue>)],
      traces: history.filter(({ type }) => type === 'trace').map(({ message }) => message),
      waitingFor: run.waitingFor.map(({ description }: { description: string }) => description),
    });
  }
}

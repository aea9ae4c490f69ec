import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Action, Pack } from '../support/api';
import type { TestServer } from '../support/server';
import { settled } from './settled';

type Command = Pick<Action, 'command' | 'input'>;

type Step =
  | { event: { pack: string; event: string; payload: unknown } }
  | { result: { command: string; event: string; payload: unknown } }
  | { take: string; expect: Command[] }
  | { flow: string };

interface Scenario {
  id: string;
  why: string;
  packs: { name: string; labels: Record<string, string> }[];
  datastore?: Record<string, { type: string; value: string }>;
  flows: string[];
  script: Step[];
}

export const scenarios: Scenario[] = readFileSync(join(__dirname, '../recorded/step-scenarios.jsonl'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

export async function play(server: TestServer, { packs, datastore = {}, flows, script }: Scenario) {
  const { api } = server;
  const flowNames = new Set<string>();
  const upload = async (flow: string) => flowNames.add((await api.uploadFlow(flow)).name);
  const unanswered: { pack: Pack; action: Action }[] = [];

  for (const { name, labels } of packs) await api.registerPack(name, { labels });
  for (const [key, { type, value }] of Object.entries(datastore)) {
    await api.expectStatus([201], 'PUT', `/v1/datastore/${key}`, value, { 'content-type': type });
  }
  for (const flow of flows) await upload(flow);

  for (const [index, step] of script.entries()) {
    if ('flow' in step) {
      await upload(step.flow);
    } else if ('event' in step) {
      await new Pack(api, step.event.pack).send(step.event.event, step.event.payload);
    } else if ('result' in step) {
      const earliest = unanswered.findIndex(({ action }) => action.command === step.result.command);
      const { pack, action } = unanswered.splice(earliest, 1)[0]!;
      await pack.answer(action, step.result.event, step.result.payload);
    } else {
      for (const flow of flowNames) await settled(server, { flow });
      const pack = new Pack(api, step.take);
      const taken: Command[] = [];
      for (let action; (action = await pack.tryTake());) {
        unanswered.push({ pack, action });
        taken.push({ command: action.command, input: action.input });
      }
      expect({ index, taken: inAnyOrder(taken) }).toEqual({ index, taken: inAnyOrder(step.expect) });
    }
  }
}

/** Flyte sorted the keys of an input, and we keep their order. */
function inAnyOrder(commands: Command[]) {
  const sortKeys = (_key: string, value: unknown) =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return commands.map((command) => JSON.stringify(command, sortKeys)).sort();
}

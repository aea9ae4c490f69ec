import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Api } from '../support/api';
import { ROOT } from '../support/build';
import { type Env, spawnCatchflow } from '../support/command';
import { eventually } from '../support/eventually';

export function exampleFlow(name: string) {
  return readFileSync(join(ROOT, `flows/${name}.yaml`), 'utf8');
}

/** A pack's events and results, oldest first. */
export async function eventsOf(api: Api, packName: string, name?: string) {
  const query = new URLSearchParams({ packName, ...(name && { name }), limit: '200' });
  return (await api.get(`/v1/events?${query}`)).events.reverse();
}

/** Gives a function that has a flow send one command, and waits for the result. A string is the input's JSON text. */
export async function commander(api: Api, packName: string, name: string) {
  const flow = `call-${packName}-${name}`.replace(/[^\w-]/g, '_');
  const keep = [{ exit: 'done', output: { event: '{{ Event.Name }}', json: '{{ Event.Payload|json }}' } }];
  await api.uploadFlow({
    name: flow,
    results: ['done'],
    do: [{ command: { packName, name, input: '{{ Input|native }}' }, then: keep, onFatal: keep }],
  });
  return async (input: unknown) => {
    const body = `{"input": ${typeof input === 'string' ? input : JSON.stringify(input)}}`;
    const { json: started } = await api.expectStatus([201], 'POST', `/v1/flows/${flow}/runs`, body);
    const { event, json } = (await api.runWithStatus(started.id, 'completed')).output as Record<
      'event' | 'json',
      string
    >;
    return { event, json, payload: JSON.parse(json) };
  };
}

/** `catchflow pack run`, once it says that it is running. */
export async function runPack(args: string[], env: Env) {
  const pack = await spawnCatchflow(['pack', 'run', ...args], { env });
  await eventually(() => pack.seen.ended || pack.seen.stdout.includes('Ctrl-C'));
  if (pack.seen.ended) throw new Error(`The pack did not come up. It printed:\n${pack.seen.output}`);
  return pack;
}

/** Waits until the flow's runs have these results, oldest first. A live run counts as its status. */
export function untilResults(api: Api, flow: string, results: string[]) {
  return eventually(async () => {
    const runs = await api.listRuns({ flow });
    expect(runs.map((run) => run.result ?? run.status).reverse()).toEqual(results);
  });
}

// One process of the `ceiling` benchmark. It plays a pack and the workflows of its own flow's runs.
import { randomUUID } from 'node:crypto';
import type { Delivery } from '../src/engine/input';
import { initialState, type RunState } from '../src/engine/state';
import { playTurn } from '../src/engine/turn';
import { readFlow } from '../src/language';
import type { RunRecord } from '../src/ledger/records';
import { createLogger } from '../src/logging';
import { RunService } from '../src/service';
import { readSettings } from '../src/settings';
import { openStore } from '../src/store';
import { inParallel } from './support/figures';

async function main(databaseUrl: string, pack: string) {
  const store = await openStore({ dataDir: '', databaseUrl });
  const service = new RunService({
    store,
    settings: readSettings({}),
    logger: createLogger({ logLevel: 'silent' }),
  });
  const command = (name: string) =>
    `command: { packName: ${pack}, name: ${name}, input: '{{ Event.Payload.id }}' }`;
  const source = `
    name: ${pack}
    steps:
      - { id: first, event: { packName: ${pack}, name: Go }, ${command('First')} }
      - { dependsOn: [first], event: { packName: ${pack}, name: Done }, ${command('Second')} }`;
  const flow = readFlow(source).flow!;
  await store.packs.put({ id: pack, name: pack, labels: [], commands: [], events: [], links: [] });
  await service.putFlow({ flow, source, document: '{}' });

  const workflows = new Map<string, { state: RunState; turn: number; origin: string }>();
  const ends = new Map<string, () => void>();
  async function takeTurn(runId: string, inbox: Delivery[]) {
    const workflow = workflows.get(runId)!;
    const { state, origin } = workflow;
    playTurn(flow, state, inbox, await service.takeTurn({ runId, turn: ++workflow.turn, state, inbox }));
    if (!state.outcome) return answerOne();
    if (state.outcome.status !== 'completed') throw new Error(state.outcome.error);
    workflows.delete(runId);
    ends.get(origin)!();
    ends.delete(origin);
  }
  async function answerOne() {
    const options = { waitMs: 20_000, idempotencyKey: randomUUID(), signal: new AbortController().signal };
    const { id } = (await service.take(pack, options))!;
    await service.acceptResult(pack, id, { name: 'Done', payload: '{"id":1}' });
  }
  function start({ id, seed, lineage }: RunRecord) {
    workflows.set(id, { state: initialState(seed), turn: 0, origin: lineage.origin });
    void takeTurn(id, []);
  }
  store.onOwnCommit(({ started, inputs }) => {
    started.forEach(start);
    for (const { runId, delivery } of inputs) void takeTurn(runId, [delivery]);
  });
  async function run() {
    const { id } = await service.acceptEvent(pack, { name: 'Go', payload: '{"id":1}' }, randomUUID());
    await new Promise<void>((resolve) => ends.set(id, resolve));
  }

  process.on('message', ({ runs, inFlight }: { runs: number; inFlight: number }) => {
    void inParallel(runs, inFlight, run).then(() => process.send!('done'));
  });
  process.send!('ready');
}

void main(process.argv[2]!, process.argv[3]!);

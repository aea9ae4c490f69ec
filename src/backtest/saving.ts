import type { Flow } from '../engine/flow';
import type { LoadedFlow } from '../flow-tests/flow-test';
import { DEFAULT_SET_UP } from '../flow-tests/read-tests';
import { withDescendants } from '../flow-tests/recording';
import { retell } from '../flow-tests/retell';
import { writeTest } from '../flow-tests/write-test';
import type { Limits } from '../rules/environment';
import { parseStored } from '../rules/rendering/values';
import { toJsonValue, type JsonValue, type Value } from '../template';
import { recordingOf } from './recording';
import type { Replay } from './replay';

export interface Saving {
  runId: string;
  /** By name: each flow's path, or else its document as JSON text. A draft's comes after the live flow's. */
  sources: [name: string, { path?: string; document: string }][];
}

/** Writes what a run does under the draft as a flow test. For one that no longer starts, the test expects no run. */
export async function saveAsTest(
  { limits }: { limits: Limits },
  { runId, sources }: Saving,
  [draft, live]: [Replay, Replay],
  flows: Flow[],
  load: (key: string) => Promise<Value | undefined>,
): Promise<string | undefined> {
  const { ledger } = (draft.simulation.ledger.runRecords.has(runId) ? draft : live).simulation;
  const run = ledger.runRecords.get(runId);
  if (!run || run.ancestors) return undefined;
  const recording = recordingOf(ledger, run, flows);
  const loaded = (name: string): LoadedFlow[] => {
    const [flow, source] = [flows.find((each) => each.name === name), new Map(sources).get(name)];
    return flow && source ? [{ flow, path: source.path, document: parseStored(source.document) }] : [];
  };
  const [flow] = loaded(run.flow);
  if (!flow) return undefined;
  const chained = new Set(withDescendants(recording.run).map((each) => each.flow));
  chained.delete(run.flow);
  const datastore = new Map<string, JsonValue>();
  const blank = {
    ...DEFAULT_SET_UP,
    name: `plays run ${runId}`,
    line: 0,
    flow,
    flows: [...chained].flatMap(loaded),
    datastore,
    steps: [],
  };
  const loadItem = async (key: string): Promise<Value | undefined> => {
    const value = await load(key);
    if (value !== undefined) datastore.set(key, toJsonValue(value));
    return value;
  };
  const isRemoved = ledger !== draft.simulation.ledger;
  const events = isRemoved ? recording.events.slice(0, 1) : recording.events;
  const { test } = await retell({ ...recording, events }, blank, { limits, loadItem });
  if (isRemoved) test.steps.splice(1, Infinity, { line: 0, type: 'expectRuns', flow: run.flow, count: 0 });
  return writeTest(test);
}

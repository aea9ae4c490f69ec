import type { Flow } from '../engine/flow';
import {
  beginsCleanUp,
  withDescendants,
  type RecordedEvent,
  type RecordedRun,
  type Recording,
} from '../flow-tests/recording';
import type { LogEntry, RunRecord } from '../ledger/records';
import { SCHEDULED } from '../rules/admission/schedules';
import { textAt } from '../rules/events/match';
import { contextJson } from '../rules/rendering/kept-values';
import { EVENTS, INPUT, OUTPUT } from '../rules/rendering/variables';
import { editionOf } from '../rules/runs/starting';
import type { MemoryLedger } from '../simulator/memory-ledger';
import { decodeValue, stringifyJson, toJsonValue, type JsonValue } from '../template';

type JsonMap = Map<string, JsonValue>;

/** A played run and its children, with all that came to them from outside. */
export function recordingOf(ledger: MemoryLedger, root: RunRecord, flows: Flow[]): Recording {
  const run = recorded(ledger, root, flows);
  const runs = withDescendants(run);
  const ids = new Set<string | undefined>(runs.map(({ id }) => id));
  const positions = new Set(runs.flatMap(({ history }) => history.flatMap(({ event }) => event ?? [])));
  const entries = [...positions]
    .sort((a, b) => a - b)
    .flatMap((position) => ledger.entries.get(position) ?? []);
  const tick = entries.find(({ name, onlyFor }) => name === SCHEDULED && onlyFor !== undefined);
  // A test brings about by itself what its own runs emit, and their ends.
  const isOwn = (entry: LogEntry): boolean =>
    ids.has(entry.endOf === undefined ? entry.emittedBy : textAt(entry, 'runId'));
  const incoming = entries.filter(
    (entry) => ['event', 'result'].includes(entry.kind) && entry !== tick && !isOwn(entry),
  );
  const batch = earlierOfBatch(ledger.runValue(root.id, EVENTS));
  const events = [...batch, ...incoming.map(eventOf)];
  return {
    run,
    events,
    inputs: new Map(),
    scheduledFor: tick && Date.parse(textAt(tick, 'time') ?? ''),
    batchOpenedAt: ledger.runValue(root.id, EVENTS) === undefined ? undefined : events[0]?.time,
    cancelledAt: run.history.find(beginsCleanUp)?.time,
  };
}

function recorded(ledger: MemoryLedger, run: RunRecord, flows: Flow[]): RecordedRun {
  const { id, flow, createdAt, status, outcome, context, seed } = run;
  const own = flows.find(({ name }) => name === flow);
  const children = [...ledger.runRecords.values()].filter(({ ancestors }) => ancestors?.at(-1)?.id === id);
  return {
    id,
    flow,
    createdAt,
    status,
    result: outcome?.result,
    error: outcome?.error,
    context: [...contextJson(context, own && editionOf(own))],
    input: seed.trigger ? undefined : (ledger.runValue(id, INPUT) ?? 'null'),
    output: ledger.runValue(id, OUTPUT),
    history: ledger.histories.get(id) ?? [],
    children: new Map(children.map((child) => [child.id, recorded(ledger, child, flows)])),
  };
}

function eventOf({ pack, name, time, payload, createdAt, actionId, answers }: LogEntry): RecordedEvent {
  const topic = { packName: pack.name, name, packLabels: pack.labels };
  return { topic, time, payload, createdAt, actionId, question: answers };
}

/** A run's history names only the last event of its batch. The others are in its `Events`. */
function earlierOfBatch(events: string | undefined): RecordedEvent[] {
  const batch = events === undefined ? [] : (toJsonValue(decodeValue(events)) as JsonMap[]);
  return batch.slice(0, -1).map((event) => {
    const pack = event.get('Pack') as JsonMap;
    const packLabels = [...(pack.get('Labels') as Map<string, string>)];
    return {
      topic: { packName: pack.get('Name') as string, name: event.get('Name') as string, packLabels },
      time: Date.parse(event.get('ReceivedAt') as string),
      payload: stringifyJson(event.get('Payload') ?? null),
    };
  });
}

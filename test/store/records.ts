import type { Flow } from '../../src/engine/flow';
import type { ActionRecord, LogEntry, PackIdentity, RunRecord, WaitRecord } from '../../src/ledger/records';
import { type FlowUpload, openStore, type Store, type StoreOptions } from '../../src/store';
import { connect } from '../../src/store/connection/connect';
import { type Database, freshDatabase } from '../support/postgres';

export const START = { position: 0, time: 0 };
export const CHAT: PackIdentity = { id: 'Chat', name: 'Chat', labels: [] };
export const MESSAGES = { packName: 'Chat', name: 'Message' };

const toClose: (() => Promise<void>)[] = [];
afterEach(() => Promise.all(toClose.splice(0).map((close) => close())));

/** Closed after the test. */
export async function open(options: StoreOptions) {
  const store = await openStore(options);
  toClose.push(() => store.close());
  return store;
}

/** A connection beside the store's. Closed after the test. */
export function connectDirectly(options: StoreOptions) {
  const database = connect(options);
  toClose.push(() => database.destroy());
  return database;
}

export async function emptyStore(database: Database) {
  return open(await freshDatabase(database));
}

export function range(length: number) {
  return Array.from({ length }, (_, index) => index);
}

export function append(store: Store, entry: Partial<LogEntry> = {}) {
  return store.write(async ({ log }) => log.append({ kind: 'event', pack: CHAT, name: 'Message', ...entry }));
}

export async function readTopic(store: Store, topic = MESSAGES, from = START) {
  const all: LogEntry[] = [];
  for (;;) {
    const { entries, last } = await store.write(({ log }) => log.read(topic, all.at(-1) ?? from));
    all.push(...entries);
    if (last) return all;
  }
}

export function run(id: string, fields: Partial<RunRecord> = {}): RunRecord {
  return {
    id,
    flow: 'build',
    versionId: 'v1',
    status: 'running',
    createdAt: 1000,
    seed: { cursor: START, clock: START },
    lineage: { origin: '1', flows: [] },
    turns: 0,
    context: [],
    waitingFor: [],
    held: [],
    ...fields,
  };
}

export function action(id: string, fields: Partial<ActionRecord> = {}): ActionRecord {
  return {
    id,
    runId: 'run-1',
    flow: 'build',
    stepId: 'say',
    packName: 'Chat',
    name: 'Say',
    packLabels: [],
    input: 'null',
    attempt: 1,
    context: [],
    states: [{ value: 'NEW', time: 1000 }],
    cause: START,
    lineage: { origin: '1', flows: [] },
    ...fields,
  };
}

export function wait(runId: string, number: number, fields: Partial<WaitRecord> = {}): WaitRecord {
  const pattern = MESSAGES;
  return {
    runId,
    flow: 'build',
    wait: number,
    line: 1,
    pattern,
    match: [],
    scope: { context: [] },
    from: START,
    ...fields,
  };
}

export function upload(name: string, description?: string): FlowUpload {
  const flow: Flow = { kind: 'steps', name, description, steps: [] };
  return { flow, document: JSON.stringify({ name, description }), source: `name: ${name}` };
}

export function addRuns(store: Store, ...records: RunRecord[]) {
  return store.write(async ({ runs }) => {
    for (const record of records) await runs.add(record);
  });
}

export function addActions(store: Store, ...records: ActionRecord[]) {
  return store.write(async ({ actions }) => {
    for (const record of records) await actions.add(record, true);
  });
}

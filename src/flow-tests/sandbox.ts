import { hash } from 'node:crypto';
import type { Flow } from '../engine/flow';
import type { ActionRecord, LogEntry, PackIdentity, RunRecord } from '../ledger/records';
import { Simulation, type SimulationOptions } from '../simulator/simulation';
import { contextJson } from '../rules/rendering/kept-values';
import { parseStored } from '../rules/rendering/values';
import { OUTPUT } from '../rules/rendering/variables';
import type { Coverage } from './coverage';
import type { SeenCommand, SeenRun } from './differences';
import type { FlowTest, Topic } from './flow-test';

export interface SandboxOptions extends Pick<SimulationOptions, 'limits' | 'loadItem'> {
  coverage?: Coverage;
}

/** The server in memory that one test plays on, and what the test can see of it. */
export class Sandbox {
  readonly simulation: Simulation;
  /** By name. A later flow has replaced an earlier one of its name, and the flow under test is the last. */
  readonly flows = new Map<string, Flow>();
  lastEvent?: LogEntry;

  constructor(
    readonly test: FlowTest,
    { coverage, ...options }: SandboxOptions,
  ) {
    this.simulation = new Simulation({
      ...options,
      time: test.now,
      secrets: test.secrets,
      random: seededRandom(test.seed),
      onMove: coverage && ((flow, move) => coverage.note(flow, move)),
    });
    for (const [key, value] of test.datastore) this.simulation.datastore.set(key, value);
    for (const { flow } of [...test.flows, test.flow]) this.flows.set(flow.name, flow);
    for (const flow of this.flows.values()) this.simulation.upload(flow);
  }

  /** Oldest first. */
  runs(flow?: string): RunRecord[] {
    return [...this.simulation.ledger.runRecords.values()].filter((run) => (flow ?? run.flow) === run.flow);
  }

  async seeRun({ id, flow: name, status, title, outcome, context, waitingFor }: RunRecord): Promise<SeenRun> {
    const { runs, histories } = this.simulation.ledger;
    const output = await runs.getValue(id, OUTPUT);
    const flow = this.flows.get(name);
    return {
      status,
      title,
      result: outcome?.result,
      error: outcome?.error,
      output: output === undefined ? undefined : parseStored(output),
      context: [...contextJson(context, flow?.kind === 'script' ? flow.edition : undefined)],
      traces: (histories.get(id) ?? []).flatMap(({ type, message }) => (type === 'trace' ? [message] : [])),
      waitingFor: waitingFor.map(({ description }) => description),
    };
  }

  /** A secret that the test does not supply stays as the audit shows it. */
  seeCommand({ packName, name, packLabels, input, secrets = [] }: ActionRecord): SeenCommand {
    const filled = secrets.reduceRight((json, { name: secret, start, end }) => {
      const value = this.test.secrets.get(secret);
      return value === undefined
        ? json
        : json.slice(0, start) + JSON.stringify(value).slice(1, -1) + json.slice(end);
    }, input);
    return { packName, name, packLabels, input: parseStored(filled) };
  }
}

/** A pack as it would be after registering with this name and these labels. */
export function packOf({ packName: name, packLabels }: Omit<Topic, 'name'>): PackIdentity {
  const labels = packLabels.toSorted(([a], [b]) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
  return { id: [name, ...labels.flat()].join('.'), name, labels };
}

/** Users' tests hold what it yields, so it must never change. */
function seededRandom(seed: number): () => number {
  let drawn = 0;
  return () => hash('sha256', `${seed} ${drawn++}`, 'buffer').readUIntBE(0, 6) / 2 ** 48;
}

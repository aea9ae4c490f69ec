import { positionsIn } from '../engine/run';
import type { Flow } from '../engine/flow';
import type { RunRecord } from '../ledger/records';
import { topicOf } from '../rules/events/match';
import { topicKey, type FlowIndex } from '../rules/flow-index';
import { needsOf } from '../rules/runs/look-back-marks';
import type { MemoryLedger } from '../simulator/memory-ledger';

interface Kept {
  /** The actions whose results are still to come. */
  actions: Set<string>;
  /** The run at the top of a chain whose whole history is wanted. */
  root: string | undefined;
}

/** Frees all that no live run can need, as retention does on a server. The simulation must have settled. */
export function forget(ledger: MemoryLedger, flows: FlowIndex, kept: Kept): void {
  const held = new Set<number | undefined>();
  const actions = new Set(kept.actions);
  const lookBacks = new Map<string, number>();
  const hold = (run: RunRecord, flow: Flow): void => {
    for (const position of [run.seed.trigger?.position, ...run.held]) held.add(position);
    for (const id of run.heldActions ?? []) actions.add(id);
    for (const { topic, position = Infinity } of needsOf(run, flow, flows, false))
      lookBacks.set(topicKey(topic), Math.min(position, lookBacks.get(topicKey(topic)) ?? Infinity));
  };

  for (const run of ledger.runRecords.values()) {
    const flow = flows.named(run.flow)?.flow;
    if (flow && !run.outcome) hold(run, flow);
    if ((run.ancestors?.[0] ?? run).id === kept.root)
      for (const { event } of ledger.histories.get(run.id) ?? []) held.add(event);
    else if (run.outcome) ledger.forgetRun(run.id);
    else ledger.histories.delete(run.id);
  }
  for (const { scope } of ledger.waitRecords.values())
    for (const position of positionsIn(scope)) held.add(position);
  for (const [id, { runId }] of ledger.actionRecords) {
    const run = ledger.runRecords.get(runId);
    if (!actions.has(id) && (!run || (run.ancestors?.[0] ?? run).id !== kept.root))
      ledger.actionRecords.delete(id);
  }
  for (const [id, { runId }] of ledger.questions.records)
    if (!ledger.runRecords.has(runId)) ledger.questions.records.delete(id);
  // An open batch has its own copies, but its run reads the last event from the log.
  for (const position of ledger.admission.gatheredPositions()) held.add(position);
  ledger.log.keepOnly(
    (entry) =>
      held.has(entry.position) || entry.position > (lookBacks.get(topicKey(topicOf(entry))) ?? Infinity),
  );
}

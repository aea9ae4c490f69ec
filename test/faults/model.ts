import type { ActionRecord } from '../../src/ledger/records';
import { readFlow } from '../../src/language';
import { Simulation } from '../../src/simulator/simulation';
import { readSettings } from '../../src/settings';
import { FLOWS } from './cases';
import type { EndedRun, LoggedEntry, Take } from './history';

const flows = FLOWS.map((source) => readFlow(source).flow!);
const limits = readSettings({});
const packNamed = (name: string) => ({ id: name, name, labels: [] });

/** Stands for a command with its input. Only a retry sends the same one again. */
export const workOf = (command: string, input: unknown) => `${command} ${JSON.stringify(input)}`;
export const workOfAction = ({ name, input }: ActionRecord) => workOf(name, JSON.parse(input));

/**
 * What one case's entries lead to in the pure interpreter, with no database, no Temporal, no fault and no delay.
 * The flows are such that a real server, however late it acts, must reach the same ends.
 */
export async function interpret(entries: LoggedEntry[], takes: Take[]) {
  const simulation = new Simulation({ limits, time: entries[0]?.time ?? 0, random: () => 0 });
  for (const flow of flows) simulation.upload(flow);
  const { actionRecords, runRecords, histories, runs } = simulation.ledger;
  const unasked: LoggedEntry[] = [];

  for (const entry of entries) {
    await simulation.advance(entry.time - simulation.now);
    const event = { name: entry.name, payload: JSON.stringify(entry.payload) };
    if (entry.actionId === undefined) {
      await simulation.send(packNamed('Source'), event);
      continue;
    }
    const take = takes.find(({ actionId }) => actionId === entry.actionId);
    const work = take && workOf(take.command, take.input);
    const action = [...actionRecords.values()].find((each) => !each.result && workOfAction(each) === work);
    if (!action) {
      unasked.push(entry);
      continue;
    }
    await simulation.take(action);
    await simulation.answer(packNamed(action.packName), action.id, event);
  }
  await simulation.advance(3_600_000);

  const ended: EndedRun[] = [];
  for (const { id, flow, status, outcome, context } of runRecords.values()) {
    const output = await runs.getValue(id, 'output');
    ended.push({
      flow,
      status,
      result: outcome?.result,
      output: output === undefined ? undefined : JSON.parse(output),
      context: Object.fromEntries(context),
      traces: (histories.get(id) ?? []).filter(({ type }) => type === 'trace').map(({ message }) => message),
    });
  }
  return { runs: ended, actions: [...actionRecords.values()], unasked };
}

import { z } from 'zod';
import type { TakenAction } from '../../api/operating';
import type { Action, Command, Queue } from '../../api/responses';
import { hasLabels } from '../../engine/labels';
import type { ListedAction, StoredPack } from '../../store';
import {
  labelsResponse,
  type Links,
  linksSchema,
  path,
  sortedBy,
  timeResponse,
  timeSchema,
  type Written,
} from '../http';

const commandFields = {
  packName: z.string(),
  packLabels: z.record(z.string(), z.string()).optional().describe('The labels that a taker must have'),
  command: z.string(),
};

const stateSchema = z.enum(['NEW', 'PENDING', 'SUCCESS', 'FATAL', 'WITHDRAWN']);

export const actionSummarySchema = z.object({
  id: z.string(),
  ...commandFields,
  flow: z.string(),
  runId: z.string(),
  step: z.string(),
  state: stateSchema,
  states: z.array(z.object({ value: stateSchema, time: timeSchema })).describe('Every state so far'),
  deadline: timeSchema.optional().describe('From then on no pack is handed it'),
  resultId: z.string().optional().describe('The id of its result in the event log'),
  links: linksSchema,
});

function commandResponse({ packName, packLabels, name }: ListedAction): Written<Command> {
  return { packName, packLabels: labelsResponse(packLabels), command: name };
}

export function actionSummary(action: ListedAction, links: Links): Written<Action> {
  return {
    id: action.id,
    ...commandResponse(action),
    flow: action.flow,
    runId: action.runId,
    step: action.stepId,
    state: action.states.at(-1)?.value ?? 'NEW',
    states: action.states.map(({ value, time }) => ({ value, time: timeResponse(time) })),
    deadline: action.deadline === undefined ? undefined : timeResponse(action.deadline),
    resultId: action.result?.toString(),
    links: [
      links.to(path`/v1/actions/${action.id}`, 'self'),
      links.to(path`/v1/runs/${action.runId}`, 'run'),
    ],
  };
}

export const takenActionSchema = actionSummarySchema.extend({ takenAt: timeSchema, ageSeconds: z.number() });

export function takenAction(action: ListedAction, links: Links, now: number): Written<TakenAction> {
  const takenAt = action.states.at(-1)?.time ?? now;
  const ageSeconds = Math.max(0, Math.floor((now - takenAt) / 1000));
  return { ...actionSummary(action, links), takenAt: timeResponse(takenAt), ageSeconds };
}

export const queueSchema = z.object({
  ...commandFields,
  length: z.number(),
  oldestAt: timeSchema.describe('When its oldest action was queued'),
  packs: z.array(z.string()).describe('The ids of the registered packs that may take from it'),
});

export function queueResponse(
  { first, length }: { first: ListedAction; length: number },
  packs: StoredPack[],
): Written<Queue> {
  const takers = packs.filter(
    ({ name, labels }) => name === first.packName && hasLabels(labels, first.packLabels),
  );
  return {
    ...commandResponse(first),
    length,
    oldestAt: timeResponse(first.states[0]?.time ?? 0),
    packs: sortedBy(takers, ({ id }) => id).map(({ id }) => id),
  };
}

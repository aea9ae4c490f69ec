import { z } from 'zod';
import type { Action, Command } from '../../api/responses';
import type { ListedAction } from '../../store';
import {
  labelsResponse,
  type Links,
  linksSchema,
  path,
  timeResponse,
  timeSchema,
  type Written,
} from '../http';

export const commandFields = {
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

export function commandResponse({ packName, packLabels, name }: ListedAction): Written<Command> {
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

import { z } from 'zod';
import type { Effect, FlyteEvent, LoggedEvent } from '../../api/responses';
import type { EventNote, LogEntry } from '../../ledger/records';
import type { ListedEvent } from '../../store';
import {
  JsonText,
  labelsResponse,
  type Links,
  linksSchema,
  path,
  Problem,
  timeResponse,
  timeSchema,
  type Written,
} from '../http';

export const flyteEventSchema = z.object({
  event: z.string().describe("The event's name"),
  pack: z.object({ id: z.string(), name: z.string(), labels: z.record(z.string(), z.string()).optional() }),
  payload: z.unknown().optional(),
  createdAt: timeSchema,
  receivedAt: timeSchema,
});

export const loggedEventSchema = z.object({
  id: z.string(),
  kind: z
    .enum(['event', 'result', 'child', 'timeout'])
    .describe("A child's end and a command's time-out concern one run, and are not listed"),
  ...flyteEventSchema.shape,
  payloadOmitted: z.literal(true).optional().describe('The payload is too large for a list'),
  actionId: z.string().optional().describe('The action that this result answers'),
  masked: z.array(z.string()).optional().describe('The names of the secrets that were masked in it'),
  links: linksSchema,
});

export const effectSchema = z.object({
  type: z.enum(['started', 'woke', 'batched', 'skipped', 'error']),
  flow: z.string(),
  runId: z.string().optional(),
  step: z.string().optional(),
  message: z.string().optional(),
});

export function flyteEventResponse({ name, pack, payload, createdAt, time }: LogEntry): Written<FlyteEvent> {
  const created = Date.parse(createdAt ?? '');
  return {
    event: name,
    pack: { id: pack.id, name: pack.name, labels: labelsResponse(pack.labels) },
    payload: payload === undefined ? undefined : new JsonText(payload),
    createdAt: Number.isNaN(created) ? (createdAt ?? timeResponse(time)) : timeResponse(created),
    receivedAt: timeResponse(time),
  };
}

export function eventResponse(entry: ListedEvent, links: Links): Written<LoggedEvent> {
  const self = path`/v1/events/${entry.position}`;
  return {
    id: String(entry.position),
    kind: entry.kind,
    ...flyteEventResponse(entry),
    payloadOmitted: entry.payloadOmitted,
    actionId: entry.actionId,
    masked: entry.masked,
    links: [links.to(self, 'self'), links.to(`${self}/explain`, 'explain')],
  };
}

export function effectResponse({ type, flow, runId, step, message }: EventNote): Effect {
  return { type, flow, runId, step, message };
}

export function positionOf(id: string): number {
  if (!/^[1-9]\d{0,14}$/.test(id)) throw Problem.unknown('event', id);
  return Number(id);
}

import { z } from 'zod';
import type { StandIn } from '../../rules/control';
import { stringifyJson } from '../../template';
import { positionOf } from '../events-log/event-responses';
import type { Fields } from '../http';

export const standInSchema = z
  .object({
    id: z.string().optional().describe('That of a past event, in place of the other fields'),
    packName: z.string().optional().describe("The default is that of the flow's first trigger"),
    name: z.string().optional().describe('Likewise'),
    payload: z.unknown().optional(),
  })
  .describe("Stands in for the trigger's event. No other flow sees it");

/** It also takes an event as packs send it, and as the event log shows it. */
export function readStandIn(body: Fields): StandIn | undefined {
  const event = body.object('event');
  if (!event) return undefined;
  const id = event.text('id');
  if (id !== undefined) return { position: positionOf(id) };
  // A payload that was given without its key would otherwise start a run with no data.
  event.refuseOtherKeys(['id', 'packName', 'name', 'payload'], ['event', 'pack', 'createdAt', 'receivedAt']);
  const payload = event.value('payload') ?? null;
  return {
    packName: event.text('packName') ?? event.object('pack')?.text('name'),
    name: event.text('name') ?? event.text('event'),
    payload: payload === null ? undefined : stringifyJson(payload),
  };
}

import { z } from 'zod';
import type { Pack } from '../../api/responses';
import type { StoredPack } from '../../store';
import {
  labelsResponse,
  type Links,
  linksSchema,
  path,
  timeResponse,
  unlessEmpty,
  type Written,
} from '../http';

const LIVE_MS = 10 * 60_000;
const WARNING_MS = 24 * 3_600_000;
const TAKE_ACTION = '#!/action/takeAction';

const labels = z.record(z.string(), z.string()).optional();
const command = z.object({ name: z.string(), events: z.array(z.string()) });
const events = z.array(z.object({ name: z.string(), links: linksSchema.optional() })).optional();

export const registrationSchema = z
  .object({
    name: z.string(),
    labels,
    commands: z.array(command).optional(),
    events,
    links: linksSchema.optional(),
  })
  .meta({
    example: { name: 'Chat', commands: [{ name: 'Say', events: ['Said'] }], events: [{ name: 'Said' }] },
  });

export const packSummarySchema = z.object({
  id: z.string(),
  name: z.string(),
  labels,
  lastSeen: z.string().meta({ format: 'date-time' }),
  status: z.enum(['live', 'warning', 'critical']),
  links: linksSchema,
});

export const packSchema = packSummarySchema.extend({
  commands: z.array(command.extend({ links: linksSchema })).optional(),
  events,
});

export function packStatus(silentMs: number): Pack['status'] {
  if (silentMs < LIVE_MS) return 'live';
  return silentMs < WARNING_MS ? 'warning' : 'critical';
}

function overview({ id, name, labels, lastSeen }: StoredPack): Written<Omit<Pack, 'links'>> {
  const status = packStatus(Date.now() - lastSeen);
  return { id, name, labels: labelsResponse(labels), lastSeen: timeResponse(lastSeen), status };
}

export function packSummary(pack: StoredPack, links: Links): Written<Pack> {
  return { ...overview(pack), links: [links.to(path`/v1/packs/${pack.id}`, 'self')] };
}

export function packResponse(pack: StoredPack, links: Links): Written<Pack> {
  const self = path`/v1/packs/${pack.id}`;
  return {
    ...overview(pack),
    commands: unlessEmpty(pack.commands)?.map(({ name, events }) => ({
      name,
      events,
      links: [links.described(self + path`/actions/take?commandName=${name}`, TAKE_ACTION)],
    })),
    events: unlessEmpty(pack.events)?.map((event) => ({ name: event.name, links: unlessEmpty(event.links) })),
    links: [
      ...pack.links,
      links.to(self, 'self'),
      links.to('/v1/packs', 'up'),
      links.described(`${self}/actions/take`, TAKE_ACTION),
      links.described(`${self}/events`, '#/event'),
    ],
  };
}

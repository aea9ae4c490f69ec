import { z } from 'zod';
import type { Pack } from '../../api/responses';
import { currentTime } from '../../clock';
import type { StoredPack } from '../../store';
import {
  JsonText,
  labelsResponse,
  type Links,
  linksSchema,
  path,
  timeResponse,
  unlessEmpty,
  type Written,
} from '../http';
import { packHealth } from './pack-health';

const TAKE_ACTION = '#!/action/takeAction';

const labels = z.record(z.string(), z.string()).optional();
const command = z.object({
  name: z.string(),
  events: z.array(z.string()),
  input: z.record(z.string(), z.unknown()).optional().describe('The JSON Schema of its input'),
});
const events = z.array(z.object({ name: z.string(), links: linksSchema.optional() })).optional();

export const registrationSchema = z
  .object({
    name: z.string(),
    labels,
    commands: z.array(command).optional(),
    events,
    links: linksSchema.optional(),
    down: z.string().optional().describe('Why the pack cannot work. Repeat it every minute while that lasts'),
  })
  .meta({
    example: { name: 'Chat', commands: [{ name: 'Say', events: ['Said'] }], events: [{ name: 'Said' }] },
  });

export const packSummarySchema = z.object({
  id: z.string(),
  name: z.string(),
  labels,
  lastSeen: z.string().meta({ format: 'date-time' }),
  status: z.enum(['live', 'warning', 'critical', 'down']),
  reason: z.string().optional().describe('Why it is down'),
  links: linksSchema,
});

export const packSchema = packSummarySchema.extend({
  commands: z.array(command.extend({ links: linksSchema })).optional(),
  events,
});

function overview(pack: StoredPack): Written<Omit<Pack, 'links'>> {
  const { id, name, labels, lastSeen } = pack;
  const health = packHealth(pack, currentTime());
  return { id, name, labels: labelsResponse(labels), lastSeen: timeResponse(lastSeen), ...health };
}

export function packSummary(pack: StoredPack, links: Links): Written<Pack> {
  return { ...overview(pack), links: [links.to(path`/v1/packs/${pack.id}`, 'self')] };
}

export function packResponse(pack: StoredPack, links: Links): Written<Pack> {
  const self = path`/v1/packs/${pack.id}`;
  return {
    ...overview(pack),
    commands: unlessEmpty(pack.commands)?.map(({ name, events, input }) => ({
      name,
      events,
      input: input && new JsonText(JSON.stringify(input)),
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

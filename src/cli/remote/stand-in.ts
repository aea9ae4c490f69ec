import type { FlowSource, LoggedEvent } from '../../api/responses';
import type { JsonValue } from '../../template/json';
import { CliError } from '../cli-error';
import { valueOf } from '../files/read-value';
import { type ApiClient, Refused, route } from './api-client';
import { ask, canAsk } from './confirm';
import { localTime, note, quoted } from '../views/output';
import { readPages } from './pages';

export interface StandInFlags {
  event?: string;
  payload?: string;
  trigger?: string;
}

const OFFERED_EVENTS = 3;
const LONGEST_PAYLOAD = 80;

/** The event that stands in for a trigger's. Where the flow reads one and none is given, it asks, or says how to. */
export async function standInFor(
  api: ApiClient,
  flow: string,
  flags: StandInFlags,
): Promise<JsonValue | undefined> {
  const { event, payload, trigger } = flags;
  if (event !== undefined) return new Map([['id', event]]);
  if (payload !== undefined || trigger !== undefined) return madeUp(flags);

  // A token may be allowed to start a flow that it may not read.
  const source = await api.get<FlowSource>(route`/v1/flows/${flow}/source`).catch(unlessRefused);
  if (!source?.fields.needsEvent) return undefined;
  const past = await pastEvents(api, source.fields).catch(unlessRefused);
  const lines = [
    `The flow ${quoted(flow)} reads the event that starts it.`,
    ...(past?.length ? ['Past events:', ...past] : []),
  ];
  if (!canAsk()) {
    for (const line of [...lines, 'Give one in --event ID, or make one up in --payload.']) note(line);
    return undefined;
  }
  const answer = await ask([...lines, "Type an event's id, or a payload, or nothing to go without: "]);
  if (answer === undefined) throw new CliError('Nothing was started.');
  if (answer === '') return undefined;
  return /^\d+$/.test(answer) ? new Map([['id', answer]]) : madeUp({ payload: answer });
}

function madeUp({ payload, trigger }: StandInFlags): JsonValue {
  const event = new Map<string, JsonValue>([
    ['payload', payload === undefined ? null : valueOf('--payload', payload)],
  ]);
  if (trigger === undefined) return event;
  const [, packName, name] = /^([^.]+)\.(.+)$/.exec(trigger) ?? [];
  if (!packName || !name)
    throw new CliError('--trigger must be a pack and an event, like Slack.ReceivedMessage.');
  return event.set('packName', packName).set('name', name);
}

async function pastEvents(api: ApiClient, { triggers }: FlowSource): Promise<string[]> {
  const lines: string[] = [];
  for (const { packName, name } of triggers) {
    const { items } = await readPages<LoggedEvent>(api, '/v1/events', {
      packName,
      name,
      limit: OFFERED_EVENTS,
    });
    for (const { id, receivedAt, payload } of items) {
      const shown = JSON.stringify(payload ?? null).slice(0, LONGEST_PAYLOAD);
      lines.push(`  ${id}  ${localTime(receivedAt)}  ${packName}.${name}  ${shown}`);
    }
  }
  return lines;
}

function unlessRefused(error: unknown): undefined {
  if (!(error instanceof Refused)) throw error;
  return undefined;
}

import { post } from '../api/client';

let last: Promise<unknown> = Promise.resolve();

/** Sends an event as the Console pack, after those before it: "down, up" must not arrive as "up, down". */
export function sendEvent(name: string, payloadJson: string): Promise<{ id: string }> {
  const body = `{"event":${JSON.stringify(name)},"payload":${payloadJson}}`;
  const sending = last.then(() => post<{ id: string }>('/v1/packs/Console/events', body));
  last = sending.catch(() => undefined);
  return sending;
}

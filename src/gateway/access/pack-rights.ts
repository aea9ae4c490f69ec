import type { FastifyRequest } from 'fastify';
import type { Store } from '../../store';
import type { Problem } from '../http';
import { callerOf } from './caller';
import { type Caller, forbidden } from './check';

function notItsOwn({ name, packName }: Caller): Problem {
  return forbidden(`The token ${JSON.stringify(name)} is only for packs named ${JSON.stringify(packName)}.`);
}

/** An id does not tell a pack's name: `Chat.zone.eu` may be Chat with a label, or a pack of that whole name. */
export async function refuseOtherPack(
  caller: Caller,
  id: string,
  store: Store,
): Promise<Problem | undefined> {
  const { packName } = caller;
  const pack = await store.packs.get(id);
  // Its own pack may have been deleted, and must get the 404 that makes it register again.
  const isOwn = pack ? pack.name === packName : id === packName || id.startsWith(`${packName}.`);
  return isOwn ? undefined : notItsOwn(caller);
}

/** Throws if a pack's token is used to register under another name, or to replace another pack. */
export async function mayRegister(
  request: FastifyRequest,
  { id, name }: { id: string; name: string },
  store: Store,
): Promise<void> {
  const caller = callerOf(request);
  if (caller?.role !== 'pack') return;
  const problem = name === caller.packName ? await refuseOtherPack(caller, id, store) : notItsOwn(caller);
  if (problem) throw problem;
}

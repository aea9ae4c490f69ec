import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Command, Queue } from '../../api/responses';
import { usePacks, useQueues } from '../api/queries';
import { Notice } from '../components/states';
import { to } from '../navigation';

/** The queues that no pack serves: none that fits is registered, or none of those is live. */
export function useStranded(): Queue[] {
  const queues = useQueues().data?.queues ?? [];
  const absent = usePacks().data?.packs.filter(({ status }) => status !== 'live');
  if (!absent) return [];
  return queues.filter(({ packs }) => packs.every((id) => absent.some((pack) => pack.id === id)));
}

export function keyOfCommand({ packName, command, packLabels = {} }: Command): string {
  return JSON.stringify([packName, command, Object.entries(packLabels).sort()]);
}

export const isSameCommand = (a: Command, b: Command): boolean => keyOfCommand(a) === keyOfCommand(b);

export function absenceOf({ packName, packLabels = {}, packs }: Queue): string {
  if (packs.length > 0) return `${packs.join(', ')} ${packs.length > 1 ? 'are' : 'is'} down or silent.`;
  const labels = Object.entries(packLabels).map(([name, value]) => `${name}=${value}`);
  return `No pack named ${packName}${labels.length > 0 ? ` with ${labels.join(', ')}` : ''} is registered.`;
}

export function StrandedNotice(): ReactNode {
  const count = useStranded().reduce((sum, { length }) => sum + length, 0);
  if (count === 0) return null;
  return (
    <Notice tone="amber">
      {count === 1 ? '1 command waits' : `${count.toLocaleString()} commands wait`} for a pack that is not
      there. <Link href={to.packs}>See which</Link>
    </Notice>
  );
}

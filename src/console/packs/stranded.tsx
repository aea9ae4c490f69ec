import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Command, Queue } from '../../api/responses';
import { usePacks, useQueues } from '../api/queries';
import { Notice } from '../components/states';
import { to } from '../navigation';

/** A pack that is there asks for work at least once a minute. */
const SILENT_MINUTES = 2;

/** The queues that no pack serves: none that fits is registered, or all have fallen silent. */
export function useStranded(): Queue[] {
  const queues = useQueues().data?.queues ?? [];
  const { data, dataUpdatedAt } = usePacks();
  if (!data) return [];
  const silent = data.packs.filter(
    ({ lastSeen }) => dataUpdatedAt - Date.parse(lastSeen) > SILENT_MINUTES * 60_000,
  );
  return queues.filter(({ packs }) => packs.every((id) => silent.some((pack) => pack.id === id)));
}

export function keyOfCommand({ packName, command, packLabels = {} }: Command): string {
  return JSON.stringify([packName, command, Object.entries(packLabels).sort()]);
}

export const isSameCommand = (a: Command, b: Command): boolean => keyOfCommand(a) === keyOfCommand(b);

export function absenceOf({ packName, packLabels = {}, packs }: Queue): string {
  if (packs.length > 0) return `${packs.join(', ')} has been silent for over ${SILENT_MINUTES} minutes.`;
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

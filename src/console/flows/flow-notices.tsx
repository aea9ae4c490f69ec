import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { TriggerGroup } from '../../api/operating';
import type { FlowSource } from '../../api/responses';
import { Notice } from '../components/states';
import { Ago } from '../components/time';
import { clip } from '../components/values';
import { useOverview } from '../home/overview';
import { to } from '../navigation';
import { counted } from './counted';

const MOST_SHOWN = 3;

/** The ways in which the trigger has failed in the charts' period. Those that ended before this version are left out. */
export function useTriggerErrors({ name, createdAt }: FlowSource): TriggerGroup[] {
  const groups = useOverview(name).data?.droppedTriggers ?? [];
  return groups.filter(({ type, lastAt }) => type === 'error' && Date.parse(lastAt) >= Date.parse(createdAt));
}

interface NoticesProps {
  flow: FlowSource;
  triggerErrors: TriggerGroup[];
}

export function FlowNotices({ flow: { name, paused, file }, triggerErrors }: NoticesProps): ReactNode {
  return (
    <>
      {triggerErrors.slice(0, MOST_SHOWN).map(({ count, message, lastAt, eventId }, index) => (
        <Notice
          key={index}
          tone="red"
          title={`Its trigger failed on ${counted(count, 'event')}, and started no run`}
        >
          <p>{clip(message, 600)}</p>
          <Link href={to.event(eventId)}>The latest event</Link> came <Ago time={lastAt} />.
        </Notice>
      ))}
      {paused && (
        <Notice tone="amber">
          Paused <Ago time={paused.since} />
          {paused.by && ` by ${paused.by}`}. New runs are{' '}
          <Link href={to.runs({ flow: name, status: 'queued' })}>queued</Link>, and those under way go on.
        </Notice>
      )}
      {file && (
        <Notice tone="gray">
          <code>--flows</code> loads this flow from <code>{file}</code>. A restart, or a change to that file,
          undoes what is saved here.
        </Notice>
      )}
    </>
  );
}

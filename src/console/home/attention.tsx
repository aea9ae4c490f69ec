import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Overview } from '../../api/operating';
import { Panel } from '../components/page';
import { Pill, Status } from '../components/pill';
import { Ago, Countdown } from '../components/time';
import { clip } from '../components/values';
import { to } from '../navigation';

const SHOWN_AT_FIRST = 5;
const LONGEST_DETAIL = 300;

/** One thing to look at. Its `href` is where it can be put right. */
interface Concern {
  name: string;
  href: string;
  detail: string;
  note: ReactNode;
  badge?: ReactNode;
}

interface ConcernGroup {
  title: string;
  tone: 'red' | 'amber';
  concerns: Concern[];
}

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString()} ${noun}${count === 1 ? '' : 's'}`;

function failuresOf({ failures, since }: Overview): Concern[] {
  return failures.map(({ id, flow, message, count, retried, lastAt, runId }) => ({
    name: flow,
    href: to.runs({ flow, status: 'failed', cause: id, order: 'ended', from: since }),
    detail: id === undefined ? `Other causes, such as: ${message}` : message,
    note: (
      <>
        <Link href={to.run(runId)}>Latest run</Link> <Ago time={lastAt} />
        {retried > 0 && ` · ${retried.toLocaleString()} retried`}
      </>
    ),
    badge: <Pill tone={retried < count ? 'red' : 'gray'}>{counted(count, 'run')}</Pill>,
  }));
}

function questionsOf({ questions }: Overview): Concern[] {
  return questions.map(({ title, flow, createdAt, until }) => ({
    name: clip(title, LONGEST_DETAIL),
    href: to.questions,
    detail: `A run of ${flow} waits for the answer.`,
    note: (
      <>
        Asked <Ago time={createdAt} />
      </>
    ),
    badge: until !== undefined && (
      <Pill tone="amber">
        <Countdown time={until} />
      </Pill>
    ),
  }));
}

function droppedTriggersOf({ droppedTriggers }: Overview): Concern[] {
  return droppedTriggers.map(({ flow, type, message, count, lastAt, eventId }) => ({
    name: flow,
    href: to.flow(flow),
    detail: message,
    note: (
      <>
        <Link href={to.event(eventId)}>Latest event</Link> <Ago time={lastAt} />
      </>
    ),
    badge: (
      <Pill tone={type === 'error' ? 'red' : 'gray'}>
        {counted(count, type === 'error' ? 'error' : 'skip')}
      </Pill>
    ),
  }));
}

function stuckCommandsOf({ stuckCommands, stuckQueues }: Overview): Concern[] {
  return [
    ...stuckQueues.map(({ packName, command, packs, length, oldestAt }) => ({
      name: `${packName}.${command}`,
      href: to.packs,
      detail: packs.length === 0 ? 'No registered pack can take it.' : 'No pack has taken it.',
      note: (
        <>
          First sent <Ago time={oldestAt} />
        </>
      ),
      badge: <Pill tone="amber">{length.toLocaleString()} queued</Pill>,
    })),
    ...stuckCommands.map(({ packName, command, flow, runId, takenAt }) => ({
      name: `${packName}.${command}`,
      href: to.run(runId),
      detail: `A run of ${flow} waits for its answer.`,
      note: (
        <>
          Taken <Ago time={takenAt} />
        </>
      ),
    })),
  ];
}

function packsDownOf({ packsDown }: Overview): Concern[] {
  return packsDown.map(({ id, status, reason, lastSeen }) => ({
    name: id,
    href: to.pack(id),
    detail: reason ?? 'It has fallen silent.',
    note: (
      <>
        Last seen <Ago time={lastSeen} />
      </>
    ),
    badge: <Status status={status} />,
  }));
}

function pausesOf({ pausedFlows }: Overview): Concern[] {
  return pausedFlows.map(({ name, since, by }) => ({
    name,
    href: to.flow(name),
    detail: 'Its new runs are queued.',
    note: (
      <>
        Paused {by !== undefined && `by ${by} `}
        <Ago time={since} />
      </>
    ),
  }));
}

/** A panel for each kind of thing that needs someone. */
export function Attention({ overview }: { overview: Overview }): ReactNode {
  const all: ConcernGroup[] = [
    { title: 'Failures by cause', tone: 'red', concerns: failuresOf(overview) },
    { title: 'Open questions', tone: 'amber', concerns: questionsOf(overview) },
    { title: 'Packs that are down', tone: 'red', concerns: packsDownOf(overview) },
    { title: 'Stuck commands', tone: 'amber', concerns: stuckCommandsOf(overview) },
    { title: 'Dropped triggers', tone: 'amber', concerns: droppedTriggersOf(overview) },
    { title: 'Paused flows', tone: 'amber', concerns: pausesOf(overview) },
  ];
  const groups = all.filter(({ concerns }) => concerns.length > 0);
  if (groups.length === 0) {
    return (
      <div className="notice" data-tone="green" role="status">
        <CircleCheck size={17} /> Nothing needs attention.
      </div>
    );
  }
  return (
    <div className="attention">
      {groups.map(({ title, tone, concerns }) => (
        <Panel key={title} title={title} tone={tone} flush>
          <Concerns concerns={concerns.slice(0, SHOWN_AT_FIRST)} />
          {concerns.length > SHOWN_AT_FIRST && (
            <details className="fold">
              <summary>{concerns.length - SHOWN_AT_FIRST} more</summary>
              <Concerns concerns={concerns.slice(SHOWN_AT_FIRST)} />
            </details>
          )}
        </Panel>
      ))}
    </div>
  );
}

function Concerns({ concerns }: { concerns: Concern[] }): ReactNode {
  return (
    <ul className="list">
      {concerns.map(({ name, href, detail, note, badge }, index) => (
        <li key={index}>
          <div className="grow">
            <Link href={href} className="name">
              {name}
            </Link>
            <p>{clip(detail, LONGEST_DETAIL)}</p>
            <p className="muted small">{note}</p>
          </div>
          {badge}
        </li>
      ))}
    </ul>
  );
}

import { Check, ChevronRight, CircleAlert, type LucideIcon, TriangleAlert } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Action, HistoryEntry, HistoryPage, LoggedEvent, Run } from '../../api/responses';
import { RELAXED, useApi } from '../api/queries';
import { Panel } from '../components/page';
import type { Tone } from '../components/pill';
import { Loaded } from '../components/states';
import { Pager, useCursor } from '../components/table';
import { Clock } from '../components/time';
import { clip, JsonView } from '../components/values';
import { LOOKS } from '../diagram/looks';
import { path, to, withQuery } from '../navigation';
import { placeOf } from './waits';

const ENTRY_LOOKS = new Map<string, [LucideIcon, Tone]>([
  ['started', LOOKS.start],
  ['command', LOOKS.command],
  ['result', [Check, 'blue']],
  ['caught', LOOKS.catch],
  ['timeout', LOOKS.timeout],
  ['expired', LOOKS.do],
  ['chain', LOOKS.chain],
  ['child', LOOKS.chain],
  ['jump', LOOKS.jump],
  ['ask', LOOKS.ask],
  ['answer', [Check, 'blue']],
  ['emit', LOOKS.emit],
  ['store', LOOKS.store],
  ['cleanup', LOOKS.finally],
  ['failure', [CircleAlert, 'red']],
  ['warning', [TriangleAlert, 'amber']],
  ['error', [CircleAlert, 'red']],
  ['ended', [LOOKS.end[0], 'gray']],
]);

const VERBS = new Map([
  ['command', 'Sent'],
  ['caught', 'Caught'],
  ['ask', 'Asked:'],
]);

const STATE_WORDS = {
  NEW: 'queued',
  PENDING: 'taken',
  SUCCESS: 'answered',
  FATAL: 'failed',
  WITHDRAWN: 'withdrawn',
};

export function Timeline({ run }: { run: Run }): ReactNode {
  const cursor = useCursor();
  const page = useApi<HistoryPage>(
    cursor && withQuery(path`/v1/runs/${run.id}/history`, { cursor, limit: '100' }),
  );
  const earlier = run.links.find(({ rel }) => rel === 'earlierHistory')?.href;
  return (
    <Panel title="Timeline" flush>
      {cursor ? (
        <Loaded query={page}>
          {({ history, nextCursor }) => <Entries history={history} next={nextCursor} />}
        </Loaded>
      ) : (
        <Entries history={run.history} next={earlier && /[?&]cursor=(\d+)/.exec(earlier)?.[1]} />
      )}
    </Panel>
  );
}

function Entries({ history, next }: { history: HistoryEntry[]; next: string | undefined }): ReactNode {
  if (history.length === 0) return <p className="panel-body muted">Nothing has happened yet.</p>;
  return (
    <>
      <ol className="timeline">
        {history.map((entry, index) => (
          // An entry that can be opened keeps its key, and so stays open, when newer ones push it up the list.
          <Entry
            key={`${entry.type} ${entry.eventId ?? entry.actionId ?? `at ${index}`} ${entry.step} ${entry.line} ${entry.pass}`}
            entry={entry}
          />
        ))}
      </ol>
      <Pager next={next} />
    </>
  );
}

function isFailure({ type, message }: HistoryEntry): boolean {
  if (type === 'ended') return message.startsWith('failed');
  return (type === 'result' || type === 'child') && /^[^:]* failed(:|$)/.test(message);
}

/** An ending is told as "status: reason", and many reasons begin with the status themselves. */
function sentenceOf({ type, message }: HistoryEntry): string {
  const verb = VERBS.get(type);
  if (verb) return `${verb} ${message}`;
  return type === 'ended' ? message.replace(/^(\w+): (?=\1\b)/i, '') : message;
}

function Entry({ entry }: { entry: HistoryEntry }): ReactNode {
  const { type, time, actionId, eventId, childId } = entry;
  const [isOpen, setOpen] = useState(false);
  const [Icon, tone] = ENTRY_LOOKS.get(isFailure(entry) ? 'error' : type) ?? LOOKS.trace;
  const head = (
    <>
      <span className="message" data-type={type}>
        {clip(sentenceOf(entry), 2000)}
      </span>
      <span className="muted small extra">{placeOf(entry)}</span>
      <span className="muted small">
        <Clock time={time} />
      </span>
    </>
  );
  const details = childId ? (
    <Link href={to.run(childId)}>Open the child</Link>
  ) : eventId ? (
    <EventDetails id={eventId} />
  ) : (
    actionId && <CommandDetails id={actionId} />
  );
  return (
    <li>
      <span className="disc" data-tone={tone}>
        <Icon size={13} />
      </span>
      {details ? (
        <details onToggle={(event) => setOpen(event.currentTarget.open)}>
          <summary className="entry">
            {head}
            <ChevronRight size={14} />
          </summary>
          {isOpen && <div className="entry-details">{details}</div>}
        </details>
      ) : (
        <div className="entry">{head}</div>
      )}
    </li>
  );
}

function CommandDetails({ id }: { id: string }): ReactNode {
  const query = useApi<Action>(path`/v1/actions/${id}`, { every: RELAXED });
  return (
    <Loaded query={query}>
      {({ states, input = null, resultId }) => (
        <>
          <p className="row muted small">
            {states.map(({ value, time }, index) => (
              <span key={index}>
                {STATE_WORDS[value]} <Clock time={time} />
              </span>
            ))}
          </p>
          <h3>Input</h3>
          <JsonView name="Input" value={input} />
          {resultId && <EventDetails id={resultId} />}
        </>
      )}
    </Loaded>
  );
}

function EventDetails({ id }: { id: string }): ReactNode {
  const query = useApi<LoggedEvent>(path`/v1/events/${id}`);
  return (
    <Loaded query={query}>
      {({ kind, pack, event, payload = null }) => {
        const name = kind === 'event' ? 'Event' : 'Result';
        const topic = `${pack.name}.${event}`;
        return (
          <>
            <h3>
              {name}{' '}
              {kind === 'event' || kind === 'result' ? <Link href={to.event(id)}>{topic}</Link> : topic}
            </h3>
            <JsonView name={name} value={payload} />
          </>
        );
      }}
    </Loaded>
  );
}

import type { ReactNode } from 'react';
import type { Labels, Pack, RunStatus } from '../../api/responses';

export type Tone = 'gray' | 'blue' | 'green' | 'amber' | 'red' | 'accent';

const STATUS_TONES: Record<RunStatus | Pack['status'] | 'stopped' | 'paused', Tone> = {
  queued: 'gray',
  running: 'blue',
  completed: 'green',
  failed: 'red',
  cancelled: 'gray',
  live: 'green',
  warning: 'amber',
  critical: 'red',
  down: 'red',
  stopped: 'gray',
  paused: 'amber',
};

export function Pill({ tone = 'gray', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span className="pill" data-tone={tone}>
      {children}
    </span>
  );
}

export function Status({ status }: { status: keyof typeof STATUS_TONES }): ReactNode {
  return (
    <span className="pill status" data-tone={STATUS_TONES[status]}>
      {status}
    </span>
  );
}

export function Tags({ tags }: { tags: string[] }): ReactNode {
  return (
    <span className="tags">
      {tags.map((tag, index) => (
        <code key={index}>{tag}</code>
      ))}
    </span>
  );
}

export function LabelTags({ labels = {} }: { labels: Labels | undefined }): ReactNode {
  return <Tags tags={Object.entries(labels).map(([name, value]) => `${name}=${value}`)} />;
}

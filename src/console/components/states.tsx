import { Skeleton } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import { CircleAlert, Info, type LucideIcon, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { isPassing } from '../api/queries';

interface LoadedProps<Data> {
  query: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}

/** While the server is away, the last answer stays. */
export function Loaded<Data>({ query: { data, error }, children }: LoadedProps<Data>): ReactNode {
  if (error && (data === undefined || !isPassing(error))) return <Failure error={error} />;
  return data === undefined ? <Loading /> : children(data);
}

export function Loading(): ReactNode {
  return (
    <div className="loading" role="status" aria-label="Loading">
      {['45%', '80%', '62%'].map((width) => (
        <Skeleton key={width} height={14} width={width} />
      ))}
    </div>
  );
}

export function Failure({ error }: { error: Error | null }): ReactNode {
  return error && <Notice tone="red">{error.message}</Notice>;
}

const NOTICE_ICONS = { red: CircleAlert, amber: TriangleAlert, gray: Info };

interface NoticeProps {
  tone: keyof typeof NOTICE_ICONS;
  title?: string;
  children: ReactNode;
}

export function Notice({ tone, title, children }: NoticeProps): ReactNode {
  const Icon = NOTICE_ICONS[tone];
  return (
    <div className="notice" data-tone={tone} role={tone === 'red' ? 'alert' : 'status'}>
      <Icon size={17} />
      <div>
        {title && <strong>{title}</strong>}
        {children}
      </div>
    </div>
  );
}

interface EmptyProps {
  icon: LucideIcon;
  title: string;
  children: ReactNode;
}

export function Empty({ icon: Icon, title, children }: EmptyProps): ReactNode {
  return (
    <div className="empty">
      <span className="disc" data-tone="accent">
        <Icon size={22} />
      </span>
      <strong>{title}</strong>
      <p className="muted">{children}</p>
    </div>
  );
}

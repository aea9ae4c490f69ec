import { useDocumentTitle } from '@mantine/hooks';
import { ChevronLeft } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import { Link } from 'wouter';

interface PageProps {
  title: string;
  parent?: [name: string, href: string];
  badge?: ReactNode;
  about?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, parent, badge, about, actions, children }: PageProps): ReactNode {
  useDocumentTitle(`${title} · Catchflow`);
  return (
    <>
      <div className="page-head">
        <div className="page-title">
          {parent && (
            <Link href={parent[1]} className="crumb">
              <ChevronLeft size={14} /> All {parent[0]}
            </Link>
          )}
          <div className="row">
            <h1>{title}</h1>
            {badge}
          </div>
          {about && <div className="about">{about}</div>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </div>
      {children}
    </>
  );
}

interface PanelProps {
  title: string;
  aside?: ReactNode;
  tone?: 'amber' | 'red';
  /** Lets the content reach the edges. */
  flush?: boolean;
  children: ReactNode;
}

export function Panel({ title, aside, tone, flush, children }: PanelProps): ReactNode {
  const id = useId();
  return (
    <section className="panel" data-tone={tone} aria-labelledby={id}>
      <div className="panel-head">
        <h2 id={id}>{title}</h2>
        {aside && <div className="row">{aside}</div>}
      </div>
      <div className={flush ? undefined : 'panel-body'}>{children}</div>
    </section>
  );
}

/** Names and values. A row whose value is undefined is left out. */
export function Facts({ rows, code }: { rows: [name: string, value: ReactNode][]; code?: true }): ReactNode {
  return (
    <dl className={code ? 'facts mono' : 'facts'}>
      {rows
        .filter(([, value]) => value !== undefined)
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

import { useComputedColorScheme, useMantineColorScheme } from '@mantine/core';
import {
  Activity,
  BookOpen,
  Boxes,
  Database,
  Gamepad2,
  LogOut,
  Moon,
  Radio,
  Sun,
  Workflow,
} from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { Link } from 'wouter';
import { isPassing, queryClient, useQueues } from './api/queries';
import { setToken, useAccess } from './api/token';
import { Notice } from './components/states';
import logo from './logo.svg';
import { to } from './navigation';
import { useStranded } from './packs/stranded';

const SECTIONS = [
  { name: 'Flows', href: to.flows, icon: Workflow },
  { name: 'Runs', href: to.runs(), icon: Activity },
  { name: 'Events', href: to.events(), icon: Radio },
  { name: 'Packs', href: to.packs, icon: Boxes },
  { name: 'Datastore', href: to.datastore, icon: Database },
  { name: 'Playground', href: to.playground(), icon: Gamepad2 },
];

interface ShellProps {
  section: string;
  /** Changes when another page is shown. */
  view: string;
  children: ReactNode;
}

export function Shell({ section, view, children }: ShellProps): ReactNode {
  const main = useRef<HTMLElement>(null);
  const shown = useRef(view);
  useEffect(() => {
    if (shown.current === view) return;
    shown.current = view;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [view]);
  const stranded = useStranded().reduce((sum, { length }) => sum + length, 0);
  const { error } = useQueues();

  return (
    <div className="shell">
      <header className="sidebar">
        <a className="skip" href="#main">
          Skip to the page
        </a>
        <Link href={to.flows} className="brand">
          <img src={logo} alt="" width={26} height={26} /> Catchflow
        </Link>
        <nav aria-label="Sections">
          {SECTIONS.map(({ name, href, icon: Icon }) => (
            <Link key={name} href={href} aria-current={name.toLowerCase() === section ? 'page' : undefined}>
              <Icon size={17} /> {name}
              {name === 'Packs' && stranded > 0 && (
                <span className="count" aria-hidden title="Commands that wait for a pack that is not there">
                  {stranded > 99 ? '99+' : stranded}
                </span>
              )}
            </Link>
          ))}
        </nav>
        <Tools />
      </header>
      <main id="main" ref={main} tabIndex={-1}>
        {error && isPassing(error) && (
          <Notice tone="red" title="Not up to date">
            {error.message} The console keeps trying.
          </Notice>
        )}
        {children}
      </main>
    </div>
  );
}

function Tools(): ReactNode {
  const { setColorScheme } = useMantineColorScheme();
  const other = useComputedColorScheme() === 'dark' ? 'light' : 'dark';
  const { token } = useAccess();
  const signOut = (): void => {
    setToken(undefined);
    void queryClient.resetQueries();
  };
  return (
    <div className="tools">
      <a href="/swagger" target="_blank" rel="noreferrer">
        <BookOpen size={17} /> <span>API reference</span>
      </a>
      <button type="button" onClick={() => setColorScheme(other)}>
        {other === 'dark' ? <Moon size={17} /> : <Sun size={17} />}
        <span>{other === 'dark' ? 'Dark theme' : 'Light theme'}</span>
      </button>
      {token !== undefined && (
        <button type="button" onClick={signOut}>
          <LogOut size={17} /> <span>Sign out</span>
        </button>
      )}
    </div>
  );
}

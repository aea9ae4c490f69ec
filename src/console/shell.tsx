import { useComputedColorScheme, useMantineColorScheme } from '@mantine/core';
import {
  Activity,
  BookOpen,
  Boxes,
  Database,
  Gamepad2,
  History,
  House,
  KeyRound,
  type LucideIcon,
  MessageCircleQuestion,
  Moon,
  Radio,
  Sun,
  Workflow,
} from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { Link } from 'wouter';
import type { QuestionPage, Right } from '../api/operating';
import { Account } from './access/account';
import { useMay } from './api/caller';
import { isPassing, RELAXED, useApi, useQueues } from './api/queries';
import { Notice } from './components/states';
import logo from './logo.svg';
import { to } from './navigation';
import { useStranded } from './packs/stranded';

const MOST_COUNTED = 99;

const SECTIONS: { name: string; href: string; icon: LucideIcon; needs?: Right }[] = [
  { name: 'Home', href: to.home, icon: House },
  { name: 'Flows', href: to.flows, icon: Workflow },
  { name: 'Runs', href: to.runs(), icon: Activity },
  { name: 'Questions', href: to.questions, icon: MessageCircleQuestion },
  { name: 'Events', href: to.events(), icon: Radio },
  { name: 'Packs', href: to.packs, icon: Boxes },
  { name: 'Datastore', href: to.datastore, icon: Database },
  { name: 'Playground', href: to.playground(), icon: Gamepad2 },
  { name: 'Activity', href: to.activity(), icon: History },
  { name: 'Tokens', href: to.tokens, icon: KeyRound, needs: 'tokens' },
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
  const open = useApi<QuestionPage>(`/v1/questions?limit=${MOST_COUNTED + 1}`, { every: RELAXED });
  const questions = open.data?.questions.length ?? 0;
  const may = useMay();
  const sections = SECTIONS.filter(({ needs }) => needs === undefined || may(needs));

  return (
    <div className="shell">
      <header className="sidebar">
        <a className="skip" href="#main">
          Skip to the page
        </a>
        <Link href={to.home} className="brand">
          <img src={logo} alt="" width={26} height={26} /> Catchflow
        </Link>
        <nav aria-label="Sections">
          {sections.map(({ name, href, icon: Icon }) => (
            <Link key={name} href={href} aria-current={name.toLowerCase() === section ? 'page' : undefined}>
              <Icon size={17} /> {name}
              {name === 'Questions' && <Count count={questions} tone="amber" title="Open questions" />}
              {name === 'Packs' && (
                <Count count={stranded} tone="red" title="Commands that wait for a pack that is not there" />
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

function Count({ count, tone, title }: { count: number; tone: 'amber' | 'red'; title: string }): ReactNode {
  if (count === 0) return null;
  return (
    <span className="count" data-tone={tone} aria-hidden title={title}>
      {count > MOST_COUNTED ? `${MOST_COUNTED}+` : count}
    </span>
  );
}

function Tools(): ReactNode {
  const { setColorScheme } = useMantineColorScheme();
  const other = useComputedColorScheme() === 'dark' ? 'light' : 'dark';
  return (
    <div className="tools">
      {/* In this tab, whose token it uses. */}
      <a href={to.apiReference}>
        <BookOpen size={17} /> <span>API reference</span>
      </a>
      <button type="button" onClick={() => setColorScheme(other)}>
        {other === 'dark' ? <Moon size={17} /> : <Sun size={17} />}
        <span>{other === 'dark' ? 'Dark theme' : 'Light theme'}</span>
      </button>
      <Account />
    </div>
  );
}

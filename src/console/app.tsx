import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { SignIn } from './access/sign-in';
import { TokensPage } from './access/tokens-page';
import { ActivityPage } from './activity/activity-page';
import { useAccess } from './api/token';
import { CrashGuard } from './components/crash-guard';
import { Page } from './components/page';
import { Empty } from './components/states';
import { DatastorePage } from './datastore/datastore-page';
import { ItemPage } from './datastore/item-page';
import { EventPage } from './events/event-page';
import { EventsPage } from './events/events-page';
import { FlowPage, NewFlowPage } from './flows/flow-page';
import { FlowsPage } from './flows/flows-page';
import { HomePage } from './home/home-page';
import { to, useSegments } from './navigation';
import { PackPage } from './packs/pack-page';
import { PacksPage } from './packs/packs-page';
import { PlaygroundPage } from './playground/playground-page';
import { QuestionsPage } from './questions/questions-page';
import { RunPage } from './runs/run-page';
import { RunsPage } from './runs/runs-page';
import { Shell } from './shell';

const VIEWS = new Map<string, { all: () => ReactNode; one?: (props: { id: string }) => ReactNode }>([
  ['home', { all: HomePage }],
  ['flows', { all: FlowsPage, one: FlowPage }],
  ['new-flow', { all: NewFlowPage }],
  ['runs', { all: RunsPage, one: RunPage }],
  ['questions', { all: QuestionsPage }],
  ['events', { all: EventsPage, one: EventPage }],
  ['packs', { all: PacksPage, one: PackPage }],
  ['datastore', { all: DatastorePage, one: ItemPage }],
  ['playground', { all: PlaygroundPage }],
  ['activity', { all: ActivityPage }],
  ['tokens', { all: TokensPage }],
]);

export function App(): ReactNode {
  const segments = useSegments();
  const { signIn } = useAccess();
  if (signIn) return <SignIn problem={signIn.problem} />;

  const [section = 'home', id, ...rest] = segments;
  const { all: All = NotFound, one: One = NotFound } = (rest.length === 0 && VIEWS.get(section)) || {};
  const view = JSON.stringify(segments);
  return (
    <Shell section={section === 'new-flow' ? 'flows' : section} view={view}>
      <CrashGuard key={view}>{id === undefined ? <All /> : <One id={id} />}</CrashGuard>
    </Shell>
  );
}

function NotFound(): ReactNode {
  return (
    <Page title="Not found">
      <Empty icon={SearchX} title="The console has no such page">
        Check the address, or go to the <Link href={to.home}>home page</Link>.
      </Empty>
    </Page>
  );
}

import './home.css';
import { lazy, type ReactNode, Suspense } from 'react';
import { Panel } from '../components/page';
import { Loaded, Loading } from '../components/states';
import { PeriodTabs, useOverview } from './overview';

const Charts = lazy(async () => ({ default: (await import('./charts')).Charts }));

/** How the runs of one flow have gone, or those of all. The home page has the choice of period in its head. */
export function RunCharts({ flow }: { flow?: string }): ReactNode {
  const query = useOverview(flow);
  return (
    <Panel title="Over time" aside={flow !== undefined && <PeriodTabs />} flush>
      <Loaded query={query}>
        {(overview) =>
          overview.flows.length === 0 ? (
            <p className="panel-body muted">No run has ended in the last {overview.period}.</p>
          ) : (
            <Suspense fallback={<Loading />}>
              <Charts overview={overview} />
            </Suspense>
          )
        }
      </Loaded>
    </Panel>
  );
}

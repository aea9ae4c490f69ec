import './flows.css';
import { Button } from '@mantine/core';
import { Workflow } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Empty } from '../components/states';
import { to } from '../navigation';
import { EXAMPLES } from './examples';

export function Welcome(): ReactNode {
  return (
    <div className="panel">
      <Empty icon={Workflow} title="No flows yet">
        A flow starts on an event, sends commands to packs, and can wait for whatever comes next. Your first
        takes a minute.
      </Empty>
      <ol className="first-steps">
        <li>
          <strong>Save a flow</strong>
          <p className="muted">The editor opens with one that asks a question and waits for the answer.</p>
          <Button component={Link} href={to.newFlow()} size="xs">
            Write your first flow
          </Button>
          <p className="muted small row">
            Or open an example:
            {[...EXAMPLES.keys()].map((name) => (
              <Link key={name} href={to.newFlow(name)}>
                {name}
              </Link>
            ))}
          </p>
        </li>
        <li>
          <strong>Start it</strong>
          <p className="muted">Start a run from the flow's page, or send its event from the playground.</p>
        </li>
        <li>
          <strong>Watch it wait</strong>
          <p className="muted">The run's page shows where it is, what it waits for, and until when.</p>
        </li>
      </ol>
    </div>
  );
}

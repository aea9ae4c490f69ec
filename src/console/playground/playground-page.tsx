import './playground.css';
import type { ReactNode } from 'react';
import { useMay } from '../api/caller';
import { usePacks } from '../api/queries';
import { Page } from '../components/page';
import { Notice } from '../components/states';
import { EventForm } from './event-form';
import { InputPad } from './input-pad';
import { LatestRuns, Output } from './output';
import { TemplateTrial } from './template-trial';

export function PlaygroundPage(): ReactNode {
  const may = useMay();
  const packs = usePacks().data?.packs;
  return (
    <Page title="Playground" about="Be the Console pack. What you send here is real, and reaches every flow.">
      {packs?.every(({ id }) => id !== 'Console') && (
        <Notice tone="amber" title="The Console pack is not registered">
          Add <code>Console</code> to <code>CATCHFLOW_PACKS</code>, and restart the server.
        </Notice>
      )}
      <div className="columns">
        {may('send') && (
          <div className="stack">
            <InputPad />
            <EventForm />
          </div>
        )}
        <div className="stack">
          <Output />
          <LatestRuns />
        </div>
      </div>
      <TemplateTrial />
    </Page>
  );
}

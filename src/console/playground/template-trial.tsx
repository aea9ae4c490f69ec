import { NativeSelect } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { EventPage, LoggedEvent } from '../../api/responses';
import { post } from '../api/client';
import { RELAXED, useApi } from '../api/queries';
import { Panel } from '../components/page';
import { Loaded, Notice } from '../components/states';
import { CodeInput, JsonView, TextView } from '../components/values';
import { topicOf } from '../events/events-page';
import { path, useUrlQuery } from '../navigation';

export function TemplateTrial(): ReactNode {
  const { get, set } = useUrlQuery();
  const recent = useApi<EventPage>('/v1/events?limit=30', { every: RELAXED });
  const chosen = get('against');
  const frame = useRef<HTMLDivElement>(null);
  const [cameForThis] = useState(chosen !== undefined);
  useEffect(() => {
    // After the shell has scrolled the new page to its top.
    if (cameForThis && recent.isSuccess) requestAnimationFrame(() => frame.current?.scrollIntoView());
  }, [cameForThis, recent.isSuccess]);
  return (
    <div ref={frame}>
      <Panel title="Try a template">
        <Loaded query={recent}>
          {({ events }) => {
            const id = chosen ?? events[0]?.id;
            if (id === undefined)
              return <p className="muted">Send an event first, to try a template on it.</p>;
            const choices = new Map([
              ['', 'The latest'],
              ...events.map((event) => [event.id, `${event.id}: ${topicOf(event)}`] as const),
            ]);
            if (!choices.has(id)) choices.set(id, `Event ${id}`);
            return (
              <Trial id={id}>
                <NativeSelect
                  label="Past event"
                  value={chosen ?? ''}
                  onChange={(event) => set({ against: event.target.value })}
                  data={Array.from(choices, ([value, label]) => ({ value, label }))}
                />
              </Trial>
            );
          }}
        </Loaded>
      </Panel>
    </div>
  );
}

function Trial({ id, children: picker }: { id: string; children: ReactNode }): ReactNode {
  const [typed, setTyped] = useState('{{ Event.Pack.Name }} sent {{ Event.Name | lower }}');
  const [edition, setEdition] = useState(2);
  const [template] = useDebouncedValue(typed, 250);
  const event = useApi<LoggedEvent>(path`/v1/events/${id}`, { keep: true });
  const rendering = useQuery({
    queryKey: ['render', id, template, edition],
    queryFn: ({ signal }): Promise<{ text?: string; error?: string }> =>
      template
        ? post(path`/v1/events/${id}/render`, JSON.stringify({ template, edition }), signal)
        : Promise.resolve({}),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  return (
    <div className="columns">
      <div className="stack">
        <CodeInput label="Template" rows={3} value={typed} onChange={setTyped} />
        <NativeSelect
          label="Edition"
          value={edition}
          onChange={(event) => setEdition(Number(event.target.value))}
          data={[
            { value: '2', label: '2: Jinja' },
            { value: '1', label: "1: Flyte's templates, as in step flows" },
          ]}
        />
        <Loaded query={rendering}>
          {({ text = '', error }) =>
            error === undefined ? (
              <TextView name="Rendered" text={text} />
            ) : (
              <Notice tone="red">{error}</Notice>
            )
          }
        </Loaded>
      </div>
      <div className="stack">
        {picker}
        <Loaded query={event}>
          {({ payload = null }) => <JsonView name="Event.Payload" value={payload} />}
        </Loaded>
      </div>
    </div>
  );
}

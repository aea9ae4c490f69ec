import { NativeSelect } from '@mantine/core';
import type { ReactNode } from 'react';
import type { EventPage, FlowSource, LoggedEvent } from '../../api/responses';
import { useApi } from '../api/queries';
import { Failure, Loaded } from '../components/states';
import { CodeInput, JsonView } from '../components/values';
import { path, withQuery } from '../navigation';

/** The event that stands in for a trigger's, in a start by hand. */
interface StandIn {
  /** The index of the trigger. */
  trigger: number;
  /** That of a past event, or empty if the payload is written. */
  id: string;
  payload: string;
}

export const NO_STAND_IN: StandIn = { trigger: 0, id: '', payload: '{}' };

export function standInJson({ triggers }: FlowSource, { trigger, id, payload }: StandIn): string {
  if (id) return JSON.stringify({ id });
  const names = Object.entries(triggers[trigger] ?? {}).map(
    ([key, name]) => `"${key}":${JSON.stringify(name)},`,
  );
  return `{${names.join('')}"payload":${payload.trim() || 'null'}}`;
}

interface StandInProps {
  flow: FlowSource;
  value: StandIn;
  onChange: (value: StandIn) => void;
  problem: string | undefined;
}

export function StandInFields({ flow: { triggers }, value, onChange, problem }: StandInProps): ReactNode {
  const trigger = triggers[value.trigger];
  const past = useApi<EventPage>(trigger && withQuery('/v1/events', { ...trigger, limit: '20' }));
  const chosen = useApi<LoggedEvent>(value.id ? path`/v1/events/${value.id}` : undefined);
  const topics = triggers.map(({ packName, name }) => `${packName}.${name}`);
  const events = (past.data?.events ?? []).map(({ id, receivedAt }) => ({
    value: id,
    label: `Event ${id}, of ${new Date(receivedAt).toLocaleString()}`,
  }));
  return (
    <>
      {topics.length > 1 && (
        <NativeSelect
          label="Trigger"
          value={value.trigger}
          data={topics.map((label, index) => ({ value: String(index), label }))}
          onChange={(event) => onChange({ ...value, id: '', trigger: Number(event.target.value) })}
        />
      )}
      <NativeSelect
        label="Event"
        description={`The flow reads its ${topics[value.trigger] ?? "trigger's"} event, so one must stand in. No other flow sees it.`}
        value={value.id}
        data={[{ value: '', label: 'Write one' }, ...events]}
        onChange={(event) => onChange({ ...value, id: event.target.value })}
      />
      <Failure error={past.error} />
      {value.id ? (
        <Loaded query={chosen}>{({ payload = null }) => <JsonView name="Payload" value={payload} />}</Loaded>
      ) : (
        <CodeInput
          label="Payload"
          value={value.payload}
          onChange={(payload) => onChange({ ...value, payload })}
          error={problem}
        />
      )}
    </>
  );
}

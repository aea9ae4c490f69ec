import { Button, Modal, NativeSelect, TextInput } from '@mantine/core';
import { type ReactNode, useId, useState } from 'react';
import type { Action, Pack, Run } from '../../api/responses';
import { useMay } from '../api/caller';
import { request } from '../api/client';
import { useApi, useChange, usePacks } from '../api/queries';
import { announce } from '../components/confirm';
import { beginningOf, tryJson } from '../components/json-text';
import { Failure } from '../components/states';
import { CodeInput } from '../components/values';
import { path } from '../navigation';
import { payloadFor } from './match-payload';

/** Gives a command its result in place of a pack. */
export function AnswerButton({ action }: { action: Action }): ReactNode {
  if (!useMay()('answer')) return null;
  return (
    <Dialog label="Answer by hand" title={`Answer ${action.packName}.${action.command}`}>
      {(close) => <ResultForm action={action} onDone={close} />}
    </Dialog>
  );
}

function ResultForm({ action, onDone }: { action: Action; onDone: () => void }): ReactNode {
  const [event, setEvent] = useState('');
  const listId = useId();
  const [sender] = usePacksNamed(action.packName);
  const pack = useApi<Pack>(sender && path`/v1/packs/${sender.id}`).data;
  const declared = pack?.commands?.find(({ name }) => name === action.command)?.events ?? [];
  return (
    <EventForm
      verb="Answer"
      route={path`/v1/actions/${action.id}/answer`}
      event={event}
      payload="{}"
      onDone={onDone}
    >
      <p>
        The run goes on as if the pack had answered.{' '}
        {action.state === 'NEW'
          ? 'No pack will get the command.'
          : 'The pack may still carry out the command, but its answer will not count.'}
      </p>
      <TextInput
        label="Result"
        description="The name of the result. FATAL fails the command."
        required
        withAsterisk={false}
        data-autofocus
        list={listId}
        value={event}
        onChange={({ target }) => setEvent(target.value)}
      />
      <datalist id={listId}>
        {[...new Set([...declared, 'FATAL'])].map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </EventForm>
  );
}

/** Sends the event that a `catch` waits for, in the name of a registered pack. */
export function SendButton({ wanted }: { wanted: Run['catches'][number] }): ReactNode {
  const may = useMay();
  const ids = usePacksNamed(wanted.packName).map(({ id }) => id);
  const [chosen, setChosen] = useState<string>();
  const packId = chosen ?? ids[0];
  if (!may('send') || packId === undefined) return null;
  const { tokens } = beginningOf(payloadFor(wanted.match), Infinity, 'block');
  return (
    <Dialog label="Send this event" title={`Send ${wanted.packName}.${wanted.name}`}>
      {(close) => (
        <EventForm
          verb="Send"
          route={path`/v1/packs/${packId}/events`}
          event={wanted.name}
          payload={tokens.map(({ text }) => text).join('')}
          onDone={close}
        >
          <p>
            This is a real event, so it can also start or wake other runs. The payload has what the{' '}
            <code>match</code> asks for. Add whatever else the flow reads.
          </p>
          {ids.length > 1 && (
            <NativeSelect
              label="From"
              data={ids}
              value={packId}
              onChange={({ target }) => setChosen(target.value)}
            />
          )}
        </EventForm>
      )}
    </Dialog>
  );
}

function usePacksNamed(name: string): Pack[] {
  return usePacks().data?.packs.filter((pack) => pack.name === name) ?? [];
}

interface DialogProps {
  label: string;
  title: string;
  children: (close: () => void) => ReactNode;
}

function Dialog({ label, title, children }: DialogProps): ReactNode {
  const [opened, setOpened] = useState(false);
  const close = (): void => setOpened(false);
  return (
    <>
      <Button variant="default" size="xs" onClick={() => setOpened(true)}>
        {label}
      </Button>
      <Modal opened={opened} onClose={close} title={title} size="lg">
        {children(close)}
      </Modal>
    </>
  );
}

interface EventFormProps {
  verb: string;
  route: string;
  event: string;
  /** The JSON text to begin with. */
  payload: string;
  onDone: () => void;
  children: ReactNode;
}

function EventForm({ verb, route, event, payload, onDone, children }: EventFormProps): ReactNode {
  const [text, setText] = useState(payload);
  const json = text.trim() || 'null';
  const { problem } = tryJson(json);
  const send = useChange(
    () => request('POST', route, { body: `{"event":${JSON.stringify(event)},"payload":${json}}` }),
    () => {
      announce(`Sent ${event}`);
      onDone();
    },
  );
  return (
    <form
      className="stack"
      onSubmit={(submit) => {
        submit.preventDefault();
        if (problem === undefined) send.mutate();
      }}
    >
      {children}
      <CodeInput label="Payload" rows={7} value={text} onChange={setText} error={problem} />
      <Failure error={send.error} />
      <div className="row end">
        <Button type="submit" loading={send.isPending}>
          {verb}
        </Button>
      </div>
    </form>
  );
}

import { Button } from '@mantine/core';
import { useHotkeys } from '@mantine/hooks';
import { notifications } from '@mantine/notifications';
import { Save } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { FlowSource, FlowSummary, Uploaded } from '../../api/responses';
import { ApiError, post, request } from '../api/client';
import { queryClient, SERVER_DATA, useChange } from '../api/queries';
import { announce, Confirm } from '../components/confirm';
import { navigate, path, to } from '../navigation';
import { dryRun } from './check';

interface SaveButtonProps {
  text: string;
  isChanged: boolean;
  /** The flow that is open, and the version that the edit began from. */
  editing?: { name: string; base: string };
  onSaved: () => void;
}

const sourceOf = (name: string): string => path`/v1/flows/${name}/source`;

/** What saving would overwrite without the author having seen it. */
async function lossFrom({ text, editing }: SaveButtonProps): Promise<string | undefined> {
  const { name } = await dryRun(text);
  const { flows } = (await (await request('GET', '/v1/flows')).json()) as { flows: FlowSummary[] };
  if (!flows.some((flow) => flow.name === name)) return undefined;
  if (name !== editing?.name) return `There is already a flow named ${name}.`;
  const { version } = (await (await request('GET', sourceOf(name))).json()) as FlowSource;
  return version === editing.base ? undefined : `${name} has been saved again since you began to edit it.`;
}

export function SaveButton(props: SaveButtonProps): ReactNode {
  const { text, isChanged, editing, onSaved } = props;
  const [question, setQuestion] = useState({ opened: false, loss: '' });
  const close = (): void => setQuestion({ ...question, opened: false });

  const latest = useRef(text);
  useEffect(() => void (latest.current = text), [text]);

  const save = useChange(async (isConfirmed: boolean) => {
    const loss = isConfirmed ? undefined : await lossFrom(props);
    if (loss !== undefined) {
      setQuestion({ opened: true, loss });
      return;
    }
    const { name } = await post<Uploaded>('/v1/flows', text);
    // The draft goes only once the saved text is here to take its place.
    await queryClient.refetchQueries({ queryKey: [SERVER_DATA, sourceOf(name)] });
    close();
    // Whatever was typed meanwhile is not saved, and stays.
    if (latest.current === text) onSaved();
    announce(
      editing && name !== editing.name ? `Saved ${name}. ${editing.name} is still there.` : `Saved ${name}`,
    );
    if (name !== editing?.name) navigate(to.flow(name));
  });
  const begin = (): void => {
    if (!isChanged || save.isPending) return;
    save.mutate(false, {
      onError(error) {
        const isRefused = error instanceof ApiError && error.diagnostics;
        notifications.show({
          color: 'red',
          title: 'Not saved',
          message: isRefused ? 'Mend the errors first.' : error.message,
        });
      },
    });
  };
  useHotkeys([['mod+S', begin]], [], true);

  return (
    <>
      <Button leftSection={<Save size={15} />} disabled={!isChanged} loading={save.isPending} onClick={begin}>
        Save
      </Button>
      <Confirm
        opened={question.opened}
        title="Replace the saved flow?"
        verb="Replace"
        change={save}
        onConfirm={() => save.mutate(true)}
        onClose={close}
      >
        {question.loss} Your text will take its place.
      </Confirm>
    </>
  );
}

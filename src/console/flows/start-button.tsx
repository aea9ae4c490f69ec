import { Button, Modal } from '@mantine/core';
import { Play } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { post } from '../api/client';
import { useChange } from '../api/queries';
import { tryJson } from '../components/json-text';
import { Failure, Notice } from '../components/states';
import { CodeInput } from '../components/values';
import { navigate, path, to } from '../navigation';

export function StartButton({
  name,
  hasUnsavedChanges,
}: {
  name: string;
  hasUnsavedChanges: boolean;
}): ReactNode {
  const [opened, setOpened] = useState(false);
  const [input, setInput] = useState('{}');
  const [problem, setProblem] = useState<string>();
  const start = useChange(
    (json: string) => post<{ id: string }>(path`/v1/flows/${name}/runs`, `{"input":${json}}`),
    ({ id }) => navigate(to.run(id)),
  );
  const submit = (): void => {
    const json = input.trim() || 'null';
    const read = tryJson(json);
    setProblem(read.problem);
    if (read.problem === undefined) start.mutate(json);
  };
  return (
    <>
      <Button variant="default" leftSection={<Play size={15} />} onClick={() => setOpened(true)}>
        Start a run
      </Button>
      <Modal opened={opened} onClose={() => setOpened(false)} title={`Start ${name}`} size="lg">
        <div className="stack">
          {hasUnsavedChanges && (
            <Notice tone="amber">The run uses the saved flow, without your changes.</Notice>
          )}
          <CodeInput
            label="Input"
            description="Any JSON value. Templates read it as Input."
            rows={7}
            value={input}
            onChange={setInput}
            error={problem}
          />
          <Failure error={start.error} />
          <div className="row end">
            <Button loading={start.isPending} onClick={submit}>
              Start
            </Button>
          </div>
        </div>
      </Modal>
    </>
  );
}

import { Button, Modal } from '@mantine/core';
import { Play } from 'lucide-react';
import { type ReactNode, type SyntheticEvent, useState } from 'react';
import type { FlowSource } from '../../api/responses';
import { post } from '../api/client';
import { useChange } from '../api/queries';
import { tryJson } from '../components/json-text';
import { Failure, Notice } from '../components/states';
import { CodeInput } from '../components/values';
import { navigate, path, to } from '../navigation';
import { InputFields, inputsJson, type TypedInputs } from './input-fields';
import { NO_STAND_IN, StandInFields, standInJson } from './stand-in-fields';

interface StartProps {
  flow: FlowSource;
  hasUnsavedChanges: boolean;
}

export function StartButton({ flow, hasUnsavedChanges }: StartProps): ReactNode {
  const [opened, setOpened] = useState(false);
  const [typed, setTyped] = useState<TypedInputs>(new Map());
  const [json, setJson] = useState('{}');
  const [standIn, setStandIn] = useState(NO_STAND_IN);
  const [problems, setProblems] = useState<{ input?: string; payload?: string }>({});
  const start = useChange(
    (body: string) => post<{ id: string }>(path`/v1/flows/${flow.name}/runs`, body),
    ({ id }) => navigate(to.run(id)),
  );
  const hasInput = flow.kind === 'script';
  const needsEvent = !hasInput || flow.needsEvent;

  const submit = (event: SyntheticEvent): void => {
    event.preventDefault();
    const input = flow.inputs ? inputsJson(flow.inputs, typed) : json.trim() || 'null';
    const found = {
      input: tryJson(input).problem,
      payload: standIn.id ? undefined : tryJson(standIn.payload.trim() || 'null').problem,
    };
    setProblems(found);
    if (found.input ?? found.payload) return;
    const members = [hasInput && `"input":${input}`, needsEvent && `"event":${standInJson(flow, standIn)}`];
    start.mutate(`{${members.filter(Boolean).join(',')}}`);
  };
  return (
    <>
      <Button variant="default" leftSection={<Play size={15} />} onClick={() => setOpened(true)}>
        Start a run
      </Button>
      <Modal opened={opened} onClose={() => setOpened(false)} title={`Start ${flow.name}`} size="lg">
        <form className="stack" noValidate onSubmit={submit}>
          {hasUnsavedChanges && (
            <Notice tone="amber">The run uses the saved flow, without your changes.</Notice>
          )}
          {flow.paused && <Notice tone="amber">The flow is paused, so the run will be queued.</Notice>}
          <InputFields schema={flow.inputs} value={typed} onChange={setTyped} />
          {hasInput && !flow.inputs && (
            <CodeInput
              label="Input"
              description="Any JSON value. Templates read it as Input."
              rows={needsEvent ? 2 : 7}
              value={json}
              onChange={setJson}
              error={problems.input}
            />
          )}
          {needsEvent && (
            <StandInFields flow={flow} value={standIn} onChange={setStandIn} problem={problems.payload} />
          )}
          <Failure error={start.error} />
          <div className="row end">
            <Button type="submit" loading={start.isPending}>
              Start
            </Button>
          </div>
        </form>
      </Modal>
    </>
  );
}

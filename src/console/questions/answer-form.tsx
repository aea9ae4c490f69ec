import './questions.css';
import { Button } from '@mantine/core';
import { type ReactNode, useRef, useState } from 'react';
import type { Question } from '../../api/operating';
import { useMay } from '../api/caller';
import { request } from '../api/client';
import { useChange } from '../api/queries';
import { announce } from '../components/confirm';
import { Tags } from '../components/pill';
import { Failure } from '../components/states';
import { clip } from '../components/values';
import { InputFields, inputsJson, type TypedInputs } from '../flows/input-fields';
import { path } from '../navigation';

/** It has no submit button, so that Enter in a field cannot pick the first choice by accident. */
export function AnswerForm({ question: { id, title, choices, fields } }: { question: Question }): ReactNode {
  const may = useMay();
  const form = useRef<HTMLFormElement>(null);
  const [typed, setTyped] = useState<TypedInputs>(new Map());
  const answer = useChange(
    async (choice: string | undefined) => {
      const chosen = choice === undefined ? '' : `"choice":${JSON.stringify(choice)},`;
      const body = `{${chosen}"fields":${inputsJson(fields, typed)}}`;
      await request('POST', path`/v1/questions/${id}/answer`, { body });
      return choice;
    },
    (choice) => announce(choice === undefined ? 'Answered' : `Answered: ${clip(choice, 100)}`),
  );
  if (!may('answer')) return <Tags tags={choices} />;
  return (
    <form ref={form} className="stack answer" aria-label={title} onSubmit={(event) => event.preventDefault()}>
      <InputFields schema={fields} value={typed} onChange={setTyped} />
      <Failure error={answer.error} />
      <div className="row">
        {(choices.length > 0 ? choices : [undefined]).map((choice) => (
          <Button
            key={choice ?? ''}
            variant="default"
            disabled={answer.isPending || answer.isSuccess}
            onClick={() => form.current?.reportValidity() && answer.mutate(choice)}
          >
            {choice ?? 'Answer'}
          </Button>
        ))}
      </div>
    </form>
  );
}

import { Button, Input, Modal, TextInput } from '@mantine/core';
import { Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Item } from '../../api/responses';
import { useMay } from '../api/caller';
import { request } from '../api/client';
import { useChange, useItems } from '../api/queries';
import { announce } from '../components/confirm';
import { tryJson } from '../components/json-text';
import { Failure, Notice } from '../components/states';
import { CodeInput } from '../components/values';
import { navigate, path, to } from '../navigation';

export function UploadButton({ replacing }: { replacing?: Item }): ReactNode {
  const [opened, setOpened] = useState(false);
  if (!useMay()('editDatastore')) return null;
  return (
    <>
      <Button leftSection={<Upload size={15} />} onClick={() => setOpened(true)}>
        {replacing ? 'Replace' : 'Upload'}
      </Button>
      <Modal opened={opened} onClose={() => setOpened(false)} title="Upload an item" size="lg">
        <UploadForm replacing={replacing} onDone={() => setOpened(false)} />
      </Modal>
    </>
  );
}

/** A file as text, by its byte-order mark or else the type's charset. */
async function textOf(file: File, type: string): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const marked = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : undefined;
  return new TextDecoder(marked ?? /charset="?([\w-]+)/i.exec(type)?.[1]).decode(bytes);
}

function UploadForm({ replacing, onDone }: { replacing: Item | undefined; onDone: () => void }): ReactNode {
  const [key, setKey] = useState(replacing?.key ?? '');
  const [description, setDescription] = useState(replacing?.description ?? '');
  const [file, setFile] = useState<File>();
  const [text, setText] = useState('');
  const [chosenType, setType] = useState<string>();
  const guessedType = file ? file.type : /^\s*[{[]/.test(text) ? 'application/json' : '';
  const type = chosenType ?? (guessedType || 'text/plain; charset=utf-8');
  const isJson = /^(application|text)\/json/i.test(type);
  const problem = !file && text && isJson ? tryJson(text).problem : undefined;
  const isTaken = useItems().data?.datastore.some((item) => item.key === key);

  const upload = useChange(
    async () => {
      // A browser would resolve these in the URL, and send the value somewhere else.
      if (key === '.' || key === '..') throw new Error(`The key cannot be "${key}". Choose another.`);
      // The server would store it, as Flyte does, and every template that reads it would fail.
      const fault = file && isJson ? tryJson(await textOf(file, type)).problem : undefined;
      if (fault) throw new Error(`${fault} Mend the file, or choose another content type.`);
      const body = new FormData();
      body.set('description', description);
      body.set('value', new Blob([file ?? text], { type }), 'value');
      return request('PUT', path`/v1/datastore/${key}`, { body });
    },
    () => {
      onDone();
      announce(`Stored ${key}`);
      if (key !== replacing?.key) navigate(to.item(key));
    },
  );
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        if (problem === undefined) upload.mutate();
      }}
    >
      <TextInput
        label="Key"
        required
        withAsterisk={false}
        data-autofocus
        value={key}
        onChange={(event) => setKey(event.target.value)}
      />
      <TextInput
        label="Description"
        value={description}
        onChange={(event) => setDescription(event.target.value)}
      />
      <Input.Wrapper label="File" id="item-file">
        <input
          id="item-file"
          className="file"
          type="file"
          onChange={(event) => setFile(event.target.files?.[0])}
        />
      </Input.Wrapper>
      {!file && (
        <CodeInput label="Or the value itself" rows={6} value={text} onChange={setText} error={problem} />
      )}
      <TextInput
        label="Content type"
        description="Templates get application/json parsed, and anything else as text."
        value={type}
        onChange={(event) => setType(event.target.value)}
      />
      {isTaken && <Notice tone="amber">There is an item with this key. Its value will be lost.</Notice>}
      <Failure error={upload.error} />
      <div className="row end">
        <Button type="submit" color={isTaken ? 'red' : undefined} loading={upload.isPending}>
          {isTaken ? 'Replace it' : 'Store'}
        </Button>
      </div>
    </form>
  );
}

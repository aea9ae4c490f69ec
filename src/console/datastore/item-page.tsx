import { Button } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Download, Trash2 } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { useMay } from '../api/caller';
import { request } from '../api/client';
import { SERVER_DATA, useItems } from '../api/queries';
import { announce, Destructive } from '../components/confirm';
import { tryJson } from '../components/json-text';
import { Page, Panel } from '../components/page';
import { Loaded, Notice } from '../components/states';
import { download, JsonView, TextView } from '../components/values';
import { navigate, path, to } from '../navigation';
import { UploadButton } from './upload-button';

interface Stored {
  type: string;
  bytes: ArrayBuffer;
}

export function ItemPage({ id: key }: { id: string }): ReactNode {
  const may = useMay();
  const route = path`/v1/datastore/${key}`;
  const query = useQuery({
    queryKey: [SERVER_DATA, route],
    async queryFn({ signal }): Promise<Stored> {
      const response = await request('GET', route, { signal });
      return { type: response.headers.get('content-type') ?? '', bytes: await response.arrayBuffer() };
    },
    refetchOnWindowFocus: false,
  });
  const stored = query.data;
  const item = useItems().data?.datastore.find((each) => each.key === key);
  const deleted = (): void => {
    announce(`Deleted ${key}`);
    navigate(to.datastore);
  };
  const actions = stored && (
    <>
      {may('editDatastore') && (
        <Destructive
          icon={Trash2}
          verb="Delete"
          title="Delete this item?"
          act={() => request('DELETE', route)}
          onDone={deleted}
        >
          Templates will no longer find <strong>{key}</strong>, also in runs under way.
        </Destructive>
      )}
      <Button
        variant="default"
        leftSection={<Download size={15} />}
        onClick={() => download(key, stored.bytes)}
      >
        Download
      </Button>
      {item && <UploadButton replacing={item} />}
    </>
  );
  return (
    <Page title={key} parent={['items', to.datastore]} about={item?.description} actions={actions}>
      <Loaded query={query}>
        {({ type, bytes }) => (
          <Panel
            title="Value"
            aside={<span className="muted">{`${type} · ${bytes.byteLength.toLocaleString()} bytes`}</span>}
          >
            <Value type={type} bytes={bytes} />
          </Panel>
        )}
      </Loaded>
    </Page>
  );
}

function textOf(bytes: ArrayBuffer): string | undefined {
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return text.includes('\0') ? undefined : text;
  } catch {
    return undefined;
  }
}

function Value({ type, bytes }: Stored): ReactNode {
  return useMemo(() => {
    const text = textOf(bytes);
    if (text === undefined) return <p className="muted">This is not UTF-8 text. Download it to see it.</p>;
    const json = /^(application|text)\/json/i.test(type) ? tryJson(text) : undefined;
    if (json && json.problem === undefined) return <JsonView name="Value" value={json.value} />;
    return (
      <>
        {json && <Notice tone="amber">{json.problem} A template that reads it will fail.</Notice>}
        <TextView name="Value" text={text} />
      </>
    );
  }, [type, bytes]);
}

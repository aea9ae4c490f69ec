import { Button, TextInput } from '@mantine/core';
import { Send } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Explanation } from '../../api/responses';
import { useApi, useChange } from '../api/queries';
import { tryJson } from '../components/json-text';
import { Panel } from '../components/page';
import { Failure, Loaded } from '../components/states';
import { CodeInput } from '../components/values';
import { Effects } from '../events/explanation';
import { path, to } from '../navigation';
import { sendEvent } from './send';

export function EventForm(): ReactNode {
  const [name, setName] = useState('Hello');
  const [payload, setPayload] = useState('{ "name": "Ada" }');
  const [problem, setProblem] = useState<string>();
  const send = useChange((json: string) => sendEvent(name, json));
  const sent = send.data?.id;
  const explanation = useApi<Explanation>(sent && path`/v1/events/${sent}/explain`);
  return (
    <Panel title="Send an event" flush>
      <form
        className="panel-body"
        onSubmit={(event) => {
          event.preventDefault();
          const json = payload.trim() || 'null';
          const read = tryJson(json);
          setProblem(read.problem);
          if (read.problem === undefined) send.mutate(json);
        }}
      >
        <TextInput
          label="Event name"
          required
          withAsterisk={false}
          value={name}
          onChange={(event) => setName(event.target.value)}
        />
        <CodeInput label="Payload" rows={3} value={payload} onChange={setPayload} error={problem} />
        <Failure error={send.error} />
        <div className="row">
          <Button type="submit" leftSection={<Send size={15} />}>
            Send
          </Button>
          <span className="muted" role="status">
            {sent && (
              <>
                Accepted as event {sent}. <Link href={to.event(sent)}>Explain it</Link>
              </>
            )}
          </span>
        </div>
      </form>
      {sent && (
        <div className="sent">
          <Loaded query={explanation}>{(explained) => <Effects {...explained} />}</Loaded>
        </div>
      )}
    </Panel>
  );
}

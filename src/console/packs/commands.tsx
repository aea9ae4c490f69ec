import { TextInput } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import type { Pack } from '../../api/responses';
import { Panel } from '../components/page';
import { Tags } from '../components/pill';
import { JsonView } from '../components/values';

type Command = NonNullable<Pack['commands']>[number];

/** A pack made from an OpenAPI document can have over a thousand. */
const SHOWN = 50;
const FEW = 10;

export function Commands({ commands }: { commands: Command[] }): ReactNode {
  const [wanted, setWanted] = useState('');
  const words = wanted.toLowerCase().split(/\s+/);
  const fitting = commands.filter(({ name }) => words.every((word) => name.toLowerCase().includes(word)));
  const search = commands.length > FEW && (
    <TextInput
      type="search"
      size="xs"
      aria-label="Find a command"
      placeholder="Find a command"
      value={wanted}
      onChange={(event) => setWanted(event.target.value)}
    />
  );
  return (
    <Panel title="Commands" flush aside={search}>
      {fitting.length === 0 && (
        <p className="panel-body muted">{commands.length > 0 ? 'No command fits.' : 'It declares none.'}</p>
      )}
      <ul className="list">
        {fitting.slice(0, SHOWN).map((command) => (
          <CommandRow key={command.name} {...command} />
        ))}
      </ul>
      {fitting.length > SHOWN && (
        <p className="pager muted">
          These are the first {SHOWN} of {fitting.length.toLocaleString()}. Search for the others.
        </p>
      )}
    </Panel>
  );
}

function CommandRow({ name, events, input }: Command): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <li>
      <div className="grow">
        <div className="row">
          <code className="name">{name}</code>
          {events.length > 0 && <span className="muted small">answers</span>}
          <Tags tags={events} />
        </div>
        {input !== undefined && (
          <details onToggle={(event) => setOpen(event.currentTarget.open)}>
            <summary className="muted small">Input schema</summary>
            {isOpen && <JsonView name="Schema" value={input} />}
          </details>
        )}
      </div>
    </li>
  );
}

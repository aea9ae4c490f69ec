import { Textarea } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import { type JsonValue, stringifyJson } from '../../template/json';
import { beginningOf } from './json-text';

/** A browser takes seconds to lay out megabytes of text. */
export const LONGEST_SHOWN = 20_000;

export function download(name: string, content: BlobPart): void {
  // Under its own type, a stored page could be opened with the console's origin.
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

interface CodeBlockProps {
  name: string;
  /** Given if only a part is shown. */
  onDownload?: (() => void) | false;
  children: ReactNode;
}

function CodeBlock({ name, onDownload, children }: CodeBlockProps): ReactNode {
  return (
    <div className="code-block">
      <pre role="group" aria-label={name} tabIndex={0}>
        {children}
      </pre>
      {onDownload && (
        <p className="muted">
          This is the beginning.{' '}
          <button type="button" className="link" onClick={onDownload}>
            Download all of it
          </button>
        </p>
      )}
    </div>
  );
}

export function JsonView({ name, value }: { name: string; value: JsonValue }): ReactNode {
  const { isCut, pieces } = useMemo(() => {
    const { tokens, isCut } = beginningOf(value, LONGEST_SHOWN, 'block');
    const pieces = tokens.map(({ text, kind }, index) =>
      kind ? (
        <span key={index} className={`token-${kind}`}>
          {text}
        </span>
      ) : (
        text
      ),
    );
    return { isCut, pieces };
  }, [value]);
  const save = (): void => download(`${name.toLowerCase()}.json`, stringifyJson(value));
  return (
    <CodeBlock name={name} onDownload={isCut && save}>
      {pieces}
    </CodeBlock>
  );
}

export function TextView({ name, text }: { name: string; text: string }): ReactNode {
  const save = (): void => download(`${name.toLowerCase()}.txt`, text);
  return (
    <CodeBlock name={name} onDownload={text.length > LONGEST_SHOWN && save}>
      {text.slice(0, LONGEST_SHOWN)}
    </CodeBlock>
  );
}

export function clip(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

interface CodeInputProps {
  label: string;
  description?: string;
  rows?: number;
  value: string;
  onChange: (value: string) => void;
  error?: string | undefined;
}

export function CodeInput({ rows = 4, onChange, ...props }: CodeInputProps): ReactNode {
  return (
    <Textarea
      {...props}
      rows={rows}
      resize="vertical"
      spellCheck={false}
      autoCapitalize="off"
      classNames={{ input: 'mono' }}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}

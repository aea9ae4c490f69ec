import { structuredPatch } from 'diff';
import { Fragment, type ReactNode, useMemo } from 'react';
import { Notice } from '../components/states';

const LONGEST_COMPARISON_MS = 2000;

export function TextDifference({ before, after }: { before: string; after: string }): ReactNode {
  const hunks = useMemo(() => {
    const lines = (text: string): string => text.replace(/\r\n?/g, '\n').replace(/(?<=[^\n])$/, '\n');
    const options = { context: 4, timeout: LONGEST_COMPARISON_MS };
    return structuredPatch('', '', lines(before), lines(after), '', '', options)?.hunks;
  }, [before, after]);
  if (!hunks) return <Notice tone="gray">The two differ too widely to be compared.</Notice>;
  if (hunks.length === 0) return <Notice tone="gray">The two have the same text.</Notice>;
  return (
    <div className="code-block difference">
      <pre role="group" aria-label="Difference" tabIndex={0}>
        {hunks.map(({ newStart, lines }) => (
          <Fragment key={newStart}>
            <span className="muted">From line {newStart}</span>
            {lines.map((line, index) => {
              const Line = line.startsWith('+') ? 'ins' : line.startsWith('-') ? 'del' : 'span';
              return <Line key={index}>{line}</Line>;
            })}
          </Fragment>
        ))}
      </pre>
    </div>
  );
}

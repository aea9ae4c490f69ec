import './flows.css';
import { Workflow } from 'lucide-react';
import { type ReactNode, useCallback, useState } from 'react';
import type { Diagnostic } from '../../api/responses';
import type { FlowGraph, GraphNode } from '../../language/diagram/graph-parts';
import { Panel } from '../components/page';
import { Pill } from '../components/pill';
import { Empty, Failure, Loading } from '../components/states';
import { Diagram } from '../diagram/diagram';
import type { Position } from '../editor/code-mirror';
import { Editor } from '../editor/editor';
import { type Check, useCheck } from './check';

interface WorkbenchProps {
  text: string;
  savedGraph?: FlowGraph;
  onChange: (text: string) => void;
}

/** A flow's source beside its diagram, which follows the typing. */
export function Workbench({ text, savedGraph, onChange }: WorkbenchProps): ReactNode {
  const check = useCheck(text);
  const { diagnostics, isCurrent, failure } = check;
  const graph = check.graph ?? savedGraph;
  const [cursor, setCursor] = useState<Position>();
  const pick = useCallback(({ line = 1 }: GraphNode) => setCursor({ line }), []);
  const isBroken = diagnostics.some(({ severity }) => severity === 'error');
  const aside = (
    <>
      <span className="muted small extra">Ctrl+Space completes. Esc, then Tab, leaves.</span>
      <span role="status">
        <Verdict {...check} />
      </span>
    </>
  );
  return (
    <div className="columns">
      <Panel title="Source" flush aside={aside}>
        <div className="source-area">
          <Editor
            text={text}
            onChange={onChange}
            cursor={cursor}
            diagnostics={isCurrent ? diagnostics : undefined}
          />
          <Failure error={failure} />
          <Problems diagnostics={diagnostics} onPick={setCursor} />
        </div>
      </Panel>
      <Panel
        title="Diagram"
        flush
        aside={isBroken && graph && <span className="muted">As it was before the errors</span>}
      >
        <div className="work-area">
          {graph && <Diagram graph={graph} onPick={pick} />}
          {!graph && !isBroken && !failure && <Loading />}
          {!graph && isBroken && (
            <Empty icon={Workflow} title="Nothing to draw yet">
              The diagram appears once the source has no errors.
            </Empty>
          )}
        </div>
      </Panel>
    </div>
  );
}

function Verdict({ diagnostics, isCurrent, failure }: Check): ReactNode {
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const counted = (count: number, word: string): string => `${count} ${word}${count === 1 ? '' : 's'}`;
  if (failure) return <Pill>Not checked</Pill>;
  if (!isCurrent) return <Pill>Checking</Pill>;
  if (errors > 0) return <Pill tone="red">{counted(errors, 'error')}</Pill>;
  if (diagnostics.length > 0) return <Pill tone="amber">{counted(diagnostics.length, 'warning')}</Pill>;
  return <Pill tone="green">No problems</Pill>;
}

function Problems({
  diagnostics,
  onPick,
}: {
  diagnostics: Diagnostic[];
  onPick: (at: Position) => void;
}): ReactNode {
  if (diagnostics.length === 0) return null;
  return (
    <ul className="problems" aria-label="Problems">
      {diagnostics.map(({ severity, line, column, message, fix }, index) => (
        <li key={index} data-tone={severity === 'error' ? 'red' : 'amber'}>
          <button type="button" onClick={() => onPick({ line, column })}>
            <b>
              {severity === 'error' ? 'Error' : 'Warning'}, line {line}
            </b>
            <span>
              {message} {fix}
            </span>
          </button>
        </li>
      ))}
    </ul>
  );
}

import './flows.css';
import { Workflow } from 'lucide-react';
import { type ReactNode, useCallback, useState } from 'react';
import type { Diagnostic } from '../../api/responses';
import type { FlowGraph, GraphNode } from '../../language/diagram/graph-parts';
import { Panel } from '../components/page';
import { Pill, type Tone } from '../components/pill';
import { Empty, Failure, Loading } from '../components/states';
import { Diagram } from '../diagram/diagram';
import type { Position } from '../editor/code-mirror';
import { Editor } from '../editor/editor';
import { type Check, useCheck } from './check';
import { counted } from './counted';

const SEVERITIES: Record<Diagnostic['severity'], [word: string, tone: Tone]> = {
  error: ['Error', 'red'],
  warning: ['Warning', 'amber'],
  hint: ['Hint', 'gray'],
};

interface WorkbenchProps {
  text: string;
  savedGraph?: FlowGraph;
  /** The trigger of this very text has failed on real events, which no check can foresee. */
  isTriggerFailing?: boolean;
  onChange: (text: string) => void;
}

/** A flow's source beside its diagram, which follows the typing. */
export function Workbench({ text, savedGraph, isTriggerFailing, onChange }: WorkbenchProps): ReactNode {
  const check = useCheck(text);
  const { diagnostics, isCurrent, failure } = check;
  const graph = check.graph ?? savedGraph;
  const [cursor, setCursor] = useState<Position>();
  const pick = useCallback(({ line = 1 }: GraphNode) => setCursor({ line }), []);
  const isBroken = diagnostics.some(({ severity }) => severity === 'error');
  const hints = diagnostics.filter(({ severity }) => severity === 'hint');
  const problems = diagnostics.filter(({ severity }) => severity !== 'hint');
  const aside = (
    <>
      <span className="muted small extra">Ctrl+Space completes. Esc, then Tab, leaves.</span>
      <span role="status" className="row">
        <Verdict {...check} isTriggerFailing={isTriggerFailing} />
        {isCurrent && hints.length > 0 && <Pill>{counted(hints.length, 'hint')}</Pill>}
      </span>
    </>
  );
  return (
    <div className="columns workbench">
      <Panel title="Source" flush aside={aside}>
        <div className="source-area">
          <Editor
            text={text}
            onChange={onChange}
            cursor={cursor}
            diagnostics={isCurrent ? diagnostics : undefined}
          />
          <Failure error={failure} />
          <Diagnostics name="Problems" diagnostics={problems} onPick={setCursor} />
          <Diagnostics name="Hints" diagnostics={hints} onPick={setCursor} />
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

function Verdict(props: Check & Pick<WorkbenchProps, 'isTriggerFailing'>): ReactNode {
  const { diagnostics, isCurrent, failure, isTriggerFailing } = props;
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning').length;
  if (failure) return <Pill>Not checked</Pill>;
  if (!isCurrent) return <Pill>Checking</Pill>;
  if (errors > 0) return <Pill tone="red">{counted(errors, 'error')}</Pill>;
  if (isTriggerFailing) return <Pill tone="red">Its trigger fails</Pill>;
  if (warnings > 0) return <Pill tone="amber">{counted(warnings, 'warning')}</Pill>;
  return <Pill tone="green">No problems</Pill>;
}

function Diagnostics({
  name,
  diagnostics,
  onPick,
}: {
  name: string;
  diagnostics: Diagnostic[];
  onPick: (at: Position) => void;
}): ReactNode {
  if (diagnostics.length === 0) return null;
  return (
    <ul className="problems" aria-label={name}>
      {diagnostics.map(({ severity, line, column, message, fix }, index) => (
        <li key={index} data-tone={SEVERITIES[severity][1]}>
          <button type="button" onClick={() => onPick({ line, column })}>
            <b>
              {SEVERITIES[severity][0]}, line {line}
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

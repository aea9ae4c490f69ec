import type { HistoryEntry, Run } from '../../api/responses';
import type { FlowGraph, GraphNode } from '../../language/diagram/graph-parts';

/** `limiting` is a block whose deadline runs while something inside it waits. */
export type Mark = 'waiting' | 'limiting' | 'passed' | 'failed';

/** The statements that leave each type of entry in a history. */
const AUTHORS = new Map<string, GraphNode['type'][]>([
  ['command', ['command']],
  ['chain', ['chain']],
  ['caught', ['catch']],
  ['timeout', ['timeout', 'not']],
  ['expired', ['do']],
  ['jump', ['jump']],
  ['trace', ['trace']],
]);

/** Where a run is and has been, by node id. A place that the run's records leave in doubt stays unmarked. */
export function marksOf({ nodes }: FlowGraph, run: Run): Map<string, Mark> {
  const marks = new Map<string, Mark>();
  const mark = (how: Mark, fits: (node: GraphNode) => boolean): void => {
    const [node, other] = nodes.filter(fits);
    if (node && !other) marks.set(node.id, how);
  };
  const { trigger, result, status } = run;
  mark('passed', ({ type, label }) =>
    trigger ? type === 'trigger' && label === `on ${trigger.packName}.${trigger.name}` : type === 'start',
  );
  for (const entry of run.history) mark('passed', (node) => wrote(node, entry));
  if (status === 'completed') {
    const endings = result === undefined ? ['exit', 'end'] : [`exit ${result}`];
    mark('passed', ({ type, label }) => (type === 'exit' || type === 'end') && endings.includes(label));
  }
  if (status === 'failed') {
    // An error begins with its place, and a step flow's has a line for each step that failed.
    for (const error of run.error?.split('\n', nodes.length) ?? []) {
      mark('failed', ({ line, step = '' }) => error.startsWith(line ? `Line ${line}: ` : `Step ${step}: `));
    }
  }
  for (const wait of run.waitingFor) {
    mark(wait.type === 'expiry' ? 'limiting' : 'waiting', ({ node, step }) =>
      wait.node === undefined ? step !== undefined && step === wait.step : node === wait.node,
    );
  }
  return marks;
}

function wrote(node: GraphNode, { type, line, step }: HistoryEntry): boolean {
  if (!AUTHORS.get(type)?.includes(node.type)) return false;
  return node.step === undefined ? node.line === line : node.step === step;
}

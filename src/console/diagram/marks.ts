import type { HistoryEntry, Run } from '../../api/responses';
import type { FlowGraph, GraphNode } from '../../language/diagram/graph-parts';

/**
 * `limiting` is a block whose deadline runs while something inside it waits, `unsuccessful` a command or chain whose
 * every call failed, and `last` the last place that a cancelled run is known to have reached.
 */
export type Mark = 'waiting' | 'limiting' | 'passed' | 'failed' | 'unsuccessful' | 'cancelled' | 'last';

type NodeType = GraphNode['type'];

/** The statements that leave each type of entry in a history. */
const AUTHORS = new Map<HistoryEntry['type'], NodeType[]>([
  ['command', ['command']],
  ['result', ['command']],
  ['chain', ['chain']],
  ['child', ['chain']],
  ['caught', ['catch']],
  ['timeout', ['timeout', 'not', 'command']],
  ['expired', ['do']],
  ['jump', ['jump']],
  ['trace', ['trace']],
  ['ask', ['ask']],
  ['answer', ['ask']],
  ['emit', ['emit']],
  ['store', ['store']],
]);

/** These leave no entry, and have one way on. */
const SILENT: NodeType[] = ['do', 'state', 'context'];
/** These leave no entry until their wait is over. */
const WAITS: NodeType[] = ['catch', 'timeout', 'not', 'or', 'and', 'composite'];

const isEndOfCall = ({ type }: HistoryEntry): boolean => type === 'result' || type === 'child';

function isFailedCall(entry: HistoryEntry): boolean {
  if (entry.type === 'timeout') return entry.actionId !== undefined;
  // Only its message tells a failure from a success.
  return (
    isEndOfCall(entry) && /^(?:(?! gave ).)* failed(?::|$)|, for which "failIf" holds: /.test(entry.message)
  );
}

/** Where a run is and has been, by node id. A place that the run's records leave in doubt stays unmarked. */
export function marksOf(graph: FlowGraph, run: Run): Map<string, Mark> {
  const { nodes } = graph;
  const { trigger, result, status } = run;
  const marks = new Map<string, Mark>();
  const mark = (how: Mark, node: GraphNode | undefined): void => {
    if (node) marks.set(node.id, how);
  };

  const start = only(nodes, ({ type, label }) =>
    trigger ? type === 'trigger' && label === `on ${trigger.packName}.${trigger.name}` : type === 'start',
  );
  mark('passed', start);
  const succeeded = new Set<GraphNode>();
  for (const entry of run.history) {
    const node = authorOf(nodes, entry);
    if (!node) continue;
    const isEnd = isEndOfCall(entry);
    const isFailure = isFailedCall(entry);
    if (isEnd && !isFailure) succeeded.add(node);
    if (isFailure && !succeeded.has(node)) mark('unsuccessful', node);
    else if (isEnd || !marks.has(node.id)) mark('passed', node);
  }
  if (status === 'completed') {
    const endings = result === undefined ? ['exit', 'end'] : [`exit ${result}`];
    mark(
      'passed',
      only(nodes, ({ type, label }) => (type === 'exit' || type === 'end') && endings.includes(label)),
    );
  }
  if (status === 'failed') {
    // An error begins with its place, and a step flow's has a line for each step that failed.
    for (const error of run.error?.split('\n', nodes.length) ?? []) {
      mark(
        'failed',
        only(nodes, ({ line, step = '' }) => error.startsWith(line ? `Line ${line}: ` : `Step ${step}: `)),
      );
    }
  }
  if (status === 'cancelled' || run.cleaningUp) mark(...whereCancelled(graph, run.history, start));
  for (const wait of run.waitingFor) {
    const place = only(nodes, ({ node, step }) =>
      wait.node === undefined ? step !== undefined && step === wait.step : node === wait.node,
    );
    mark(wait.type === 'expiry' ? 'limiting' : 'waiting', place);
  }
  return marks;
}

/** A cancel takes a run's waits away, so the place is found by following the graph from the last entry before it. */
function whereCancelled(
  { nodes, edges }: FlowGraph,
  history: HistoryEntry[],
  start: GraphNode | undefined,
): [Mark, GraphNode | undefined] {
  const cleanUp = history.findIndex(({ type, line }) => type === 'cleanup' && line === undefined);
  const before = cleanUp < 0 ? history : history.slice(0, cleanUp);
  const entry = before.findLast((each) => authorOf(nodes, each));
  const last = entry ? authorOf(nodes, entry) : start;
  if (!last || !(entry ?? before.some(({ type }) => type === 'started'))) return ['last', last];
  const isCall = entry?.type === 'command' || entry?.type === 'chain' || entry?.type === 'ask';
  if (isCall && !last.detail?.endsWith('no wait')) return ['cancelled', last];
  // After a failure or an expiry, the run has taken another way than the usual one.
  if (entry && (entry.type === 'expired' || isFailedCall(entry))) return ['last', last];

  const next = ({ id }: GraphNode): GraphNode | undefined => {
    const way = only(edges, ({ from, exceptional }) => from === id && !exceptional);
    return nodes.find((node) => node.id === way?.to);
  };
  // Every circle has a loop or a jump in it, and neither is silent.
  let node = next(last);
  while (node && SILENT.includes(node.type)) node = next(node);
  return node && WAITS.includes(node.type) ? ['cancelled', node] : ['last', last];
}

function only<Item>(items: Item[], fits: (item: Item) => boolean): Item | undefined {
  const [item, other] = items.filter(fits);
  return other ? undefined : item;
}

function authorOf(nodes: GraphNode[], { type, line, step }: HistoryEntry): GraphNode | undefined {
  const types = AUTHORS.get(type) ?? [];
  return only(
    nodes,
    (node) =>
      types.includes(node.type) && (node.step === undefined ? node.line === line : node.step === step),
  );
}

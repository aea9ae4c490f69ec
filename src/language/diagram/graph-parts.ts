import { formatDuration } from '../../engine/duration';
import type { Deadline, Duration, Entries, EventPattern, Statement } from '../../engine/flow';

export interface FlowGraph {
  nodes: GraphNode[];
  edges: GraphEdge[];
}

export interface GraphNode {
  /** Unique in the graph, and made of ASCII letters and digits only. */
  id: string;
  /** A statement's keyword. `start` stands in for a missing trigger, and `join` closes what runs side by side. */
  type: Statement['type'] | 'trigger' | 'start' | 'join' | 'finally' | 'end';
  /** `label` and `detail` hold users' text, whole and unescaped. */
  label: string;
  detail?: string;
  /** `node`, `line` and `step` are the place, as a run's `waitingFor` and history give it. */
  node?: number;
  line?: number;
  step?: string;
}

interface GraphEdge {
  from: string;
  to: string;
  label?: string;
  /** The way taken on a failure, an expiry or an event of a `not`. */
  exceptional?: true;
}

/** An edge whose target is whatever comes next. */
export type LooseEnd = Omit<GraphEdge, 'to'>;

export type Caption = Pick<GraphNode, 'label' | 'detail'>;

export function topicOf({ packName, name }: EventPattern): string {
  return `${packName}.${name}`;
}

export function testsOf({ keystroke, match, packLabels, where }: EventPattern): string | undefined {
  const equalities = (entries: Entries = []) => entries.map(([key, value]) => `${key} = ${value}`);
  const modifiers = (['ctrl', 'alt', 'shift', 'meta'] as const).filter((name) => keystroke?.[`${name}Key`]);
  const keys = keystroke && [...modifiers, keystroke.key].join('+');
  return joined([keys, ...equalities(match), ...equalities(packLabels), where]);
}

export function durationOf(duration: Duration): string {
  return typeof duration === 'number' ? formatDuration(duration) : duration;
}

export function deadlineOf(deadline: Deadline): string {
  return typeof deadline === 'object' ? `until ${deadline.until}` : durationOf(deadline);
}

export function joined(parts: (string | undefined)[]): string | undefined {
  return parts.filter(Boolean).join(', ') || undefined;
}

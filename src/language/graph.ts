import { describeCallee } from '../engine/call';
import { formatDuration } from '../engine/duration';
import type {
  Duration,
  Entries,
  EventPattern,
  Flow,
  GroupStatement,
  NotStatement,
  ScriptFlow,
  Statement,
  StepFlow,
} from '../engine/flow';
import { allStatements } from '../engine/flow-tree';

export interface FlowGraph {
  nodes: GraphNode[];
  edges: GraphEdge[];
}

export interface GraphNode {
  /** Unique in the graph, and made of ASCII letters and digits only. */
  id: string;
  /** A statement's keyword. `start` stands in for a missing trigger, and `join` closes an `and` or `composite`. */
  type: Statement['type'] | 'trigger' | 'start' | 'join' | 'end';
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
type LooseEnd = Omit<GraphEdge, 'to'>;

/** The ways that a run of the flow can take. */
export function flowGraph(flow: Flow): FlowGraph {
  return flow.kind === 'steps' ? stepGraph(flow) : new ScriptGraph(flow).graph;
}

function stepGraph({ steps }: StepFlow): FlowGraph {
  const graph: FlowGraph = { nodes: [], edges: [] };
  const ids = new Map(steps.map((step, index) => [step.id, `n${index}`]));
  for (const [index, step] of steps.entries()) {
    const to = `n${index}`;
    if (!step.dependsOn) {
      graph.nodes.push(triggerNode(step.event, index));
      graph.edges.push({ from: `trigger${index}`, to });
    }
    const detail = join([
      step.anonymous ? undefined : step.id,
      step.dependsOn && step.event.where && `if ${step.event.where}`,
    ]);
    const type = step.chain ? 'chain' : 'command';
    graph.nodes.push({ id: to, type, label: describeCallee(step), detail, step: step.id });
    for (const from of new Set(step.dependsOn?.flatMap((id) => ids.get(id) ?? []))) {
      const label = step.event.name;
      graph.edges.push({ from, to, label, ...(label === 'FATAL' && { exceptional: true }) });
    }
  }
  return graph;
}

class ScriptGraph {
  readonly graph: FlowGraph = { nodes: [], edges: [] };
  private readonly states = new Map<string, string>();

  constructor(flow: ScriptFlow) {
    for (const statement of allStatements(flow)) {
      if (statement.type === 'state') this.states.set(statement.label, idOf(statement));
    }
    const starts: GraphNode[] =
      flow.triggers.length > 0
        ? flow.triggers.map(triggerNode)
        : [{ id: 'start', type: 'start', label: 'start', detail: 'by the API or a chain' }];
    const ends = this.list(
      flow.body,
      starts.flatMap((start) => this.add(start, [])),
    );
    if (ends.length > 0) this.add({ id: 'finish', type: 'end', label: 'end' }, ends);
  }

  private add(node: GraphNode, incoming: LooseEnd[]): LooseEnd[] {
    this.graph.nodes.push(node);
    this.connect(incoming, node.id);
    return [{ from: node.id }];
  }

  private connect(ends: LooseEnd[], to: string, label?: string): void {
    for (const end of ends) this.graph.edges.push({ ...end, to, label: end.label ?? label });
  }

  private list(body: Statement[] | undefined, incoming: LooseEnd[]): LooseEnd[] {
    return (body ?? []).reduce((ends, statement) => this.statement(statement, ends), incoming);
  }

  private statement(statement: Statement, incoming: LooseEnd[], group?: GroupStatement): LooseEnd[] {
    const from = idOf(statement);
    const { type, node, line, id: step } = statement;
    const onward = this.add({ id: from, type, ...captionOf(statement), node, line, step }, incoming);
    const branch = (label: string, body?: Statement[]) => this.list(body, [{ from, label }]);
    const exception = (label: string, body?: Statement[]) =>
      this.list(body, [{ from, label, exceptional: true }]);

    switch (statement.type) {
      case 'catch':
      case 'timeout':
        return this.list(statement.then, onward);
      case 'command':
      case 'chain':
        return [
          ...this.list(statement.then, onward),
          ...(statement.onFatal ? exception('FATAL', statement.onFatal) : []),
        ];
      case 'and':
      case 'or':
      case 'composite': {
        const ends = statement.members.flatMap((member) => this.statement(member, onward, statement));
        if (statement.type === 'or' || ends.length < 2) return ends;
        return this.add({ id: `${from}join`, type: 'join', label: 'all have ended' }, ends);
      }
      case 'not':
        return this.not(statement, group);
      case 'do':
        return [
          ...this.list(statement.body, onward),
          ...(statement.expire ? exception('expired', statement.expire.then) : []),
        ];
      case 'if':
        return [...branch('yes', statement.then), ...branch('no', statement.else)];
      case 'switch':
        return [
          ...statement.cases.flatMap(([value, body]) => branch(value, body)),
          ...branch('default', statement.default),
        ];
      case 'while':
      case 'for':
        this.connect(branch(statement.type === 'for' ? 'each' : 'yes', statement.body), from);
        return [{ from, label: statement.type === 'for' ? 'done' : 'no' }];
      case 'jump':
        this.connect(onward, this.states.get(statement.label) ?? from);
        return [];
      case 'exit':
        return [];
      default:
        return onward;
    }
  }

  private not(statement: NotStatement, group: GroupStatement | undefined): LooseEnd[] {
    const from = idOf(statement);
    const caught = statement.catches.flatMap((each) => this.statement(each, [{ from, exceptional: true }]));
    const broken = caught.map((end): LooseEnd => ({ ...end, exceptional: true }));
    if (statement.for !== undefined) {
      this.connect(broken, from, 'start again');
      return [{ from, label: 'quiet' }];
    }
    if (group) {
      this.connect(broken, idOf(group), 'start over');
      return [];
    }
    if (broken.length > 0) this.add({ id: `${from}end`, type: 'end', label: 'cancelled' }, broken);
    return [{ from, label: 'none' }];
  }
}

function idOf({ node }: Statement): string {
  return `n${node}`;
}

function triggerNode(pattern: EventPattern, index: number): GraphNode {
  return {
    id: `trigger${index}`,
    type: 'trigger',
    label: `on ${topicOf(pattern)}`,
    detail: testsOf(pattern),
  };
}

function captionOf(statement: Statement): Pick<GraphNode, 'label' | 'detail'> {
  switch (statement.type) {
    case 'catch':
      return { label: `catch ${topicOf(statement.pattern)}`, detail: testsOf(statement.pattern) };
    case 'command':
    case 'chain':
      return {
        label: describeCallee(statement),
        detail: join([statement.id, 'wait' in statement && statement.wait === false ? 'no wait' : undefined]),
      };
    case 'timeout':
      return { label: `timeout ${durationOf(statement.duration)}` };
    case 'or':
      return { label: 'or', detail: 'the first of' };
    case 'and':
    case 'composite':
      return { label: statement.type, detail: 'all of' };
    case 'not':
      return { label: statement.for === undefined ? 'not' : `not for ${durationOf(statement.for)}` };
    case 'do':
      return { label: statement.expire ? `do within ${durationOf(statement.expire.after)}` : 'do' };
    case 'state':
    case 'jump':
      return { label: `${statement.type} ${statement.label}` };
    case 'exit':
      return { label: statement.result === undefined ? 'exit' : `exit ${statement.result}` };
    case 'context':
      return { label: 'context', detail: join(statement.entries.map(([key]) => key)) };
    case 'if':
    case 'while':
      return { label: statement.type, detail: statement.condition };
    case 'switch':
      return { label: 'switch', detail: statement.value };
    case 'for':
      return { label: `for ${statement.variable}`, detail: `in ${statement.list}` };
    case 'trace':
      return { label: 'trace', detail: statement.message };
  }
}

function topicOf({ packName, name }: EventPattern): string {
  return `${packName}.${name}`;
}

function testsOf({ keystroke, match, packLabels, where }: EventPattern): string | undefined {
  const equalities = (entries: Entries = []) => entries.map(([key, value]) => `${key} = ${value}`);
  const modifiers = (['ctrl', 'alt', 'shift', 'meta'] as const).filter((name) => keystroke?.[`${name}Key`]);
  const keys = keystroke && [...modifiers, keystroke.key].join('+');
  return join([keys, ...equalities(match), ...equalities(packLabels), where]);
}

function durationOf(duration: Duration): string {
  return typeof duration === 'number' ? formatDuration(duration) : duration;
}

function join(parts: (string | undefined)[]): string | undefined {
  return parts.filter(Boolean).join(', ') || undefined;
}

import { describeCallee } from '../../engine/call';
import type {
  EventPattern,
  Flow,
  GroupStatement,
  Schedule,
  ScriptFlow,
  Statement,
  StepFlow,
} from '../../engine/flow';
import { allStatements } from '../../engine/flow-tree';
import { definitionOf } from '../statements';
import { joined, testsOf, topicOf, type FlowGraph, type GraphNode, type LooseEnd } from './graph-parts';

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
    const detail = joined([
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
  /** The loops around the statement that is being drawn. */
  private readonly loops: { head: string; breaks: LooseEnd[] }[] = [];

  constructor(flow: ScriptFlow) {
    for (const statement of allStatements(flow)) {
      if (statement.type === 'state') this.states.set(statement.label, idOf(statement));
    }
    const starts: GraphNode[] = [
      ...flow.triggers.map(triggerNode),
      ...(flow.schedules ?? []).map(scheduleNode),
    ];
    if (starts.length === 0)
      starts.push({ id: 'start', type: 'start', label: 'start', detail: 'by the API or a chain' });
    const begun = starts.flatMap((start) => this.add(start, []));
    const ends = this.list(flow.body, begun);
    const failing = begun.map((end): LooseEnd => ({ ...end, label: 'failure', exceptional: true }));
    const failed = flow.onFatal ? this.list(flow.onFatal, failing) : [];
    if (failed.length > 0 && !flow.finally) this.add({ id: 'failed', type: 'fail', label: 'failed' }, failed);
    const last = flow.finally ? this.finally('flow', begun, flow.finally, [...ends, ...failed]) : ends;
    if (last.length > 0) this.add({ id: 'finish', type: 'end', label: 'end' }, last);
  }

  /** One edge from the block's head stands for all the ways of leaving it early. */
  private finally(block: string, heads: LooseEnd[], body: Statement[], incoming: LooseEnd[]): LooseEnd[] {
    const early = heads.map((end): LooseEnd => ({ ...end, label: 'left early', exceptional: true }));
    const head = this.add({ id: `${block}finally`, type: 'finally', label: 'finally' }, [
      ...incoming,
      ...early,
    ]);
    const ends = this.list(body, head);
    return incoming.length > 0 ? ends : [];
  }

  private loop(head: string, label: string, body: Statement[]): LooseEnd[] {
    const breaks: LooseEnd[] = [];
    this.loops.push({ head, breaks });
    this.connect(this.list(body, [{ from: head, label }]), head);
    this.loops.pop();
    return breaks;
  }

  private leavePass(by: 'break' | 'continue', onward: LooseEnd[]): void {
    const loop = this.loops.at(-1);
    if (by === 'break') loop?.breaks.push(...onward);
    else if (loop) this.connect(onward, loop.head);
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
    const definition = definitionOf(type);
    const onward = this.add({ id: from, type, ...definition.caption(statement), node, line, step }, incoming);
    return definition.draw(statement, {
      from,
      onward,
      group: group && idOf(group),
      list: this.list.bind(this),
      member: this.statement.bind(this),
      branch: (label, body) => this.list(body, [{ from, label }]),
      exception: (label, body) => this.list(body, [{ from, label, exceptional: true }]),
      loop: (label, body) => this.loop(from, label, body),
      leavePass: (by) => this.leavePass(by, onward),
      finally: (body, ends) => (body ? this.finally(from, onward, body, ends) : ends),
      add: this.add.bind(this),
      connect: this.connect.bind(this),
      state: (label) => this.states.get(label),
    });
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

function scheduleNode({ cron, zone }: Schedule, index: number): GraphNode {
  return { id: `schedule${index}`, type: 'trigger', label: `on schedule ${cron}`, detail: zone };
}

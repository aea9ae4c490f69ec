import { describeCallee } from '../../engine/call';
import type { EventPattern, Flow, GroupStatement, ScriptFlow, Statement, StepFlow } from '../../engine/flow';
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

import type { EventPattern, Flow } from '../engine/flow';
import { allStatements } from '../engine/flow-tree';
import type { Topic } from '../ledger/ledger';
import type { FlowVersion, WaitShape } from '../ledger/records';

/** The live flows, and the shapes of all waits, by the events that concern them. */
export class FlowIndex {
  private readonly byName = new Map<string, FlowVersion>();
  private readonly byTrigger = new Map<string, FlowVersion[]>();
  private readonly shapes = new Map<string, string[][]>();

  private readonly paused: Set<string>;

  constructor(versions: FlowVersion[], shapes: WaitShape[], pauses: { flow: string }[] = []) {
    this.paused = new Set(pauses.map(({ flow }) => flow));
    for (const version of versions) {
      this.byName.set(version.flow.name, version);
      for (const topic of new Set(triggersOf(version.flow).map(topicKey)))
        add(this.byTrigger, topic, version);
    }
    for (const shape of shapes) add(this.shapes, topicKey(shape), shape.paths);
  }

  named(name: string): FlowVersion | undefined {
    return this.byName.get(name);
  }

  triggeredBy(topic: Topic): FlowVersion[] {
    return this.byTrigger.get(topicKey(topic)) ?? [];
  }

  /** As of the start of the transaction. It spares the flows that are not paused a look at the ledger. */
  mayBePaused(name: string): boolean {
    return this.paused.has(name);
  }

  /** Whether a trigger or a catch names these events. */
  listensTo(topic: Topic): boolean {
    return this.byTrigger.has(topicKey(topic)) || this.shapes.has(topicKey(topic));
  }

  /** Each set of `match` paths by which some wait may be filed. */
  pathsWaitedOn(topic: Topic): string[][] {
    return this.shapes.get(topicKey(topic)) ?? [];
  }
}

function add<Item>(map: Map<string, Item[]>, key: string, item: Item): void {
  const items = map.get(key);
  if (items) items.push(item);
  else map.set(key, [item]);
}

export function topicKey({ packName, name }: Topic): string {
  return `${packName.length}:${packName}${name}`;
}

export function triggersOf(flow: Flow): EventPattern[] {
  if (flow.kind === 'script') return flow.triggers;
  return flow.steps.filter((step) => !step.dependsOn).map((step) => step.event);
}

export function waitShapesOf(flow: Flow): WaitShape[] {
  if (flow.kind === 'steps') return [];
  return allStatements(flow).flatMap((statement) => {
    if (statement.type !== 'catch') return [];
    const { packName, name, match = [] } = statement.pattern;
    return [{ packName, name, paths: match.map(([path]) => path).sort() }];
  });
}

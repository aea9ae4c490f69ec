import type { Ledger } from '../engine/ledger';
import type { LogEntry } from '../engine/records';
import type { Binding, Scope } from '../engine/run';
import type { JsonValue, Value } from '../template';
import { childValue, eventValue, parseStored, record } from './values';

/** Each is loaded only for a template that names it. */
export type Variables = ReadonlyMap<string, () => Value | Promise<Value>>;

export const INPUT = 'input';
export const OUTPUT = 'output';
export const listName = (node: number): string => `list:${node}`;
export const preparedName = (step: number): string => `step:${step}`;

/** The variables of a run that is about to start. */
export function startingVariables(runId: () => string, input?: string): Variables {
  return new Map([
    ['Context', () => record([])],
    ['Input', () => parseStored(input)],
    ['Run', () => record([['Id', runId()]])],
  ]);
}

export interface ValueSource {
  log: Pick<Ledger['log'], 'get'>;
  runs: Pick<Ledger['runs'], 'getValue'>;
}

/** Reads what a run's variables point at, each thing once. */
export class RunValueReader<Source extends ValueSource = ValueSource> {
  private readonly entries = new Map<number, LogEntry | undefined>();
  protected readonly values = new Map<string, JsonValue>();

  constructor(
    protected readonly ledger: Source,
    protected readonly runId: string,
  ) {}

  variables({ context, event, names = [] }: Scope): Variables {
    const variables = new Map(startingVariables(() => this.runId));
    variables.set('Context', () => record(context));
    variables.set('Input', () => this.value(INPUT));
    if (event !== undefined) variables.set('Event', () => this.bound({ type: 'event', position: event }));
    for (const [name, binding] of names) variables.set(name, () => this.bound(binding));
    return variables;
  }

  async entry(position: number): Promise<LogEntry | undefined> {
    if (!this.entries.has(position)) this.entries.set(position, await this.ledger.log.get(position));
    return this.entries.get(position);
  }

  remember(entry: LogEntry): void {
    this.entries.set(entry.position, entry);
  }

  private async value(name: string): Promise<JsonValue> {
    if (!this.values.has(name)) {
      this.values.set(name, parseStored(await this.ledger.runs.getValue(this.runId, name)));
    }
    return this.values.get(name) ?? null;
  }

  private async bound(binding: Binding): Promise<Value> {
    if (binding.type === 'item') {
      const list = await this.value(listName(binding.list));
      return Array.isArray(list) ? (list[binding.index] ?? null) : null;
    }
    const entry = await this.entry(binding.position);
    if (!entry) return null;
    return binding.type === 'child' ? childValue(entry) : eventValue(entry);
  }
}

export class RunValues extends RunValueReader<Ledger> {
  async put(name: string, json: string): Promise<void> {
    this.values.delete(name);
    await this.ledger.runs.putValue(this.runId, name, json);
  }
}

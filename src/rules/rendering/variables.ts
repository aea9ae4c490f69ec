import type { Ledger } from '../../ledger/ledger';
import type { LogEntry } from '../../ledger/records';
import type { Binding, Scope } from '../../engine/run';
import { wholeListName } from '../../engine/script/stored-names';
import { decodeValue, type Value } from '../../template';
import { contextValue } from './kept-values';
import { Pending } from './pending';
import { childValue, eventValue, parseStored, record } from './values';

/** Asked only for the names that a template uses. It may throw `Pending`. */
export type Variables = (name: string) => Value | undefined;

export const INPUT = 'input';
/** The events of a batch, in the encoding of edition 2. */
export const EVENTS = 'events';
export const OUTPUT = 'output';
export const preparedName = (step: number): string => `step:${step}`;

/** The variables of a run that is about to start. */
export function startingVariables(runId: () => string, input?: string): Variables {
  return (name) => {
    if (name === 'Run') return record([['Id', runId()]]);
    if (name === 'Input') return parseStored(input);
    return name === 'Context' ? record([]) : undefined;
  };
}

export interface ValueSource {
  log: Pick<Ledger['log'], 'get'>;
  runs: Pick<Ledger['runs'], 'getValue'>;
}

/** Reads what a run's variables point at, each thing once. */
export class RunValueReader<Source extends ValueSource = ValueSource> {
  private readonly entries = new Map<number, LogEntry | undefined>();
  protected readonly values = new Map<string, Value>();

  constructor(
    protected readonly ledger: Source,
    protected readonly runId: string,
  ) {}

  variables({ context, event, names = [], edition, clock }: Scope): Variables {
    const starting = startingVariables(() => this.runId);
    const variables: Variables = (name) => {
      if (name === 'Context') return contextValue(context, edition);
      if (name === 'Input') return this.value(INPUT, parseStored);
      if (name === 'Event' && event !== undefined) return this.bound({ type: 'event', position: event });
      const binding = names.find((entry) => entry[0] === name)?.[1];
      if (binding) return this.bound(binding);
      return name === 'Events' ? (this.value(EVENTS) ?? undefined) : starting(name);
    };
    return Object.assign(variables, { edition, clock });
  }

  async entry(position: number): Promise<LogEntry | undefined> {
    if (!this.entries.has(position)) this.entries.set(position, await this.ledger.log.get(position));
    return this.entries.get(position);
  }

  remember(entry: LogEntry): void {
    this.entries.set(entry.position, entry);
  }

  private value(name: string, decode: (text: string) => Value = decodeValue): Value {
    const known = this.values.get(name);
    if (known !== undefined) return known;
    const loading = this.ledger.runs.getValue(this.runId, name);
    throw new Pending(
      loading.then((json) => this.values.set(name, json === undefined ? null : decode(json))),
    );
  }

  private bound(binding: Binding): Value {
    if (binding.type === 'value') return decodeValue(binding.text);
    if (binding.type === 'item')
      return itemOf(this.value(wholeListName(binding.list), parseStored), binding.index);
    if (binding.type === 'stored') {
      const value = this.value(binding.name);
      return binding.index === undefined ? value : itemOf(value, binding.index);
    }
    if (!this.entries.has(binding.position)) throw new Pending(this.entry(binding.position));
    const entry = this.entries.get(binding.position);
    if (!entry) return null;
    return binding.type === 'child' ? childValue(entry) : eventValue(entry);
  }
}

function itemOf(list: Value, index: number): Value {
  return Array.isArray(list) ? ((list as Value[])[index] ?? null) : null;
}

/** A longer value would swell the run's state. */
const LONGEST_INLINE = 1024;

export class RunValues extends RunValueReader<Ledger> {
  async put(name: string, json: string): Promise<void> {
    this.values.delete(name);
    await this.ledger.runs.putValue(this.runId, name, json);
  }

  /** Keeps an encoded value for a variable: in the run's state if it is small, and otherwise under `name`. */
  async bind(name: string, text: string): Promise<Binding> {
    if (text.length <= LONGEST_INLINE) return { type: 'value', text };
    await this.put(name, text);
    return { type: 'stored', name };
  }
}

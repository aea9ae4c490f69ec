import type { Chain, Command, Statement } from './statement';

export type * from './statement';

/**
 * A compiled flow: checked, normalised, plain JSON. It is stored in the database and in Temporal's
 * histories, so these types are a stored format: add optional fields, never change or remove one.
 */
export type Flow = StepFlow | ScriptFlow;

/** The source text of a template. It was checked at upload, and is rendered only outside the workflow. */
export type TemplateText = string;

/** An ordered map of users' keys. Plain objects would reorder numeric keys and trip over `__proto__`. */
export type Entries<Value = string> = [key: string, value: Value][];

/** JSON text, with the author's key order and digits, in which every string value is a template. */
export type JsonTemplate = string;

/** Milliseconds, or a template that yields a duration. */
export type Duration = number | TemplateText;

/** Which template language a script flow is written in. Edition 1, which is Flyte's, is stored as no edition. */
export type Edition = 2 | undefined;

/** Entries for `Context`. Each is a `TemplateText` in edition 1, and a `JsonTemplate` in edition 2. */
export type ContextTemplates = Entries<TemplateText>;

interface FlowBase {
  name: string;
  description?: string;
  /** Names a run. It sees `Run`, and what a concurrency key sees. */
  title?: TemplateText;
  concurrency?: Concurrency;
}

export interface Concurrency {
  key: TemplateText;
  mode: 'skip' | 'restart' | 'queue';
  /** How many runs of one key may be live. Absent means 1. */
  limit?: number;
}

/** At most `limit` runs of a key begin in any span of `per` milliseconds. */
export interface Throttle {
  key: TemplateText;
  limit: number;
  per: number;
  mode: 'queue' | 'skip';
}

/** One run starts for `size` events of a key, or `within` milliseconds after the first of them. */
export interface Batch {
  key: TemplateText;
  size: number;
  /** Absent if the batch waits until it is full. */
  within?: number;
}

export interface Trigger extends EventPattern {
  /** The run's `Input`, rendered from the event. */
  input?: JsonTemplate;
}

export interface Schedule {
  /** Five fields, six with the seconds first, or a name such as `@daily`. It is known to fire. */
  cron: string;
  /** An IANA time zone. */
  zone: string;
  /** Which of the times that were due during an outage start a run. */
  missed: 'last' | 'all' | 'none';
  /** The run's `Input`. It sees the due time as `Event.Payload.time`. */
  input?: JsonTemplate;
}

/** What one declared input may be. The keys mean what they mean in JSON Schema. */
export interface InputSchema {
  type?: 'string' | 'number' | 'integer' | 'boolean' | 'array' | 'object';
  description?: string;
  /** JSON text. An input without one is required. */
  default?: string;
  /** JSON texts. */
  enum?: string[];
  items?: InputSchema;
  minimum?: number;
  maximum?: number;
  pattern?: string;
}

export interface EventPattern {
  packName: string;
  name: string;
  packLabels?: Entries<TemplateText>;
  context?: ContextTemplates;
  /** A step's `criteria`, or a script's `where`. Absent when empty. */
  where?: TemplateText;
  /** Dotted payload paths, and the text that each must print as. */
  match?: Entries<TemplateText>;
  keystroke?: Keystroke;
}

export interface Keystroke {
  /** In lower case. */
  key: string;
  ctrlKey: boolean;
  altKey: boolean;
  shiftKey: boolean;
  metaKey: boolean;
}

export interface StepFlow extends FlowBase {
  kind: 'steps';
  steps: Step[];
}

export type Step = {
  /** The author's id, or `step-N` by position (made unique, should an author have taken that name). */
  id: string;
  /** Set when the author gave no id. */
  anonymous?: true;
  /** Absent on a trigger step. */
  dependsOn?: string[];
  /** The step's `event`, together with its `context` and `criteria`. */
  event: EventPattern;
} & ({ command: Command; chain?: undefined } | { chain: Chain; command?: undefined });

export interface ScriptFlow extends FlowBase {
  kind: 'script';
  edition?: 2;
  /** Absent if the flow takes any input. An empty list takes none. */
  inputs?: Entries<InputSchema>;
  triggers: Trigger[];
  /** The items of `trigger` that start runs by the clock. */
  schedules?: Schedule[];
  throttle?: Throttle;
  batch?: Batch;
  /** Whether `/mcp` serves the flow as a tool. */
  tool?: true;
  results?: string[];
  body: Statement[];
  onFatal?: Statement[];
  finally?: Statement[];
}

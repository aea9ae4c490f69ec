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

interface FlowBase {
  name: string;
  description?: string;
  concurrency?: Concurrency;
}

export interface Concurrency {
  key: TemplateText;
  mode: 'skip' | 'restart' | 'queue';
}

export interface EventPattern {
  packName: string;
  name: string;
  packLabels?: Entries<TemplateText>;
  context?: Entries<TemplateText>;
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
  triggers: EventPattern[];
  results?: string[];
  body: Statement[];
}

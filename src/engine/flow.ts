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

export interface Command {
  packName: string;
  name: string;
  packLabels?: Entries<TemplateText>;
  input?: JsonTemplate;
  timeout?: Duration;
  retry?: Retry;
}

export interface Retry {
  /** Counts the first attempt. */
  attempts: number;
  delay?: Duration;
}

export interface Chain {
  flow: string;
  input?: JsonTemplate;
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

export interface StatementBase {
  /** Numbers the flow's statements and members from 0, in the order written, a parent before its children. */
  node: number;
  /** The line of the source on which the statement begins. */
  line: number;
  id?: string;
}

export type Statement =
  | Member
  | DoStatement
  | StateStatement
  | JumpStatement
  | ExitStatement
  | ContextStatement
  | IfStatement
  | SwitchStatement
  | WhileStatement
  | ForStatement
  | TraceStatement;

/** A statement that waits. Only these may stand in `and`, `or` and `composite`. */
export type Member =
  CatchStatement | TimeoutStatement | CommandStatement | ChainStatement | GroupStatement | NotStatement;

export interface CatchStatement extends StatementBase {
  type: 'catch';
  pattern: EventPattern;
  since?: { type: 'now' } | { type: 'last' } | { type: 'command'; id: string };
  as?: string;
  then?: Statement[];
}

export interface TimeoutStatement extends StatementBase {
  type: 'timeout';
  duration: Duration;
  then?: Statement[];
}

export interface CommandStatement extends StatementBase {
  type: 'command';
  command: Command;
  /** Present only when the run goes straight on. */
  wait?: false;
  as?: string;
  then?: Statement[];
  onFatal?: Statement[];
}

export interface ChainStatement extends StatementBase {
  type: 'chain';
  chain: Chain;
  as?: string;
  then?: Statement[];
  onFatal?: Statement[];
}

export interface GroupStatement extends StatementBase {
  type: 'and' | 'or' | 'composite';
  members: Member[];
}

export interface NotStatement extends StatementBase {
  type: 'not';
  catches: CatchStatement[];
  for?: Duration;
}

export interface DoStatement extends StatementBase {
  type: 'do';
  body: Statement[];
  expire?: { after: Duration; then?: Statement[] };
}

interface StateStatement extends StatementBase {
  type: 'state';
  label: string;
}

interface JumpStatement extends StatementBase {
  type: 'jump';
  label: string;
}

interface ExitStatement extends StatementBase {
  type: 'exit';
  result?: string;
  output?: JsonTemplate;
}

interface ContextStatement extends StatementBase {
  type: 'context';
  entries: Entries<TemplateText>;
}

interface IfStatement extends StatementBase {
  type: 'if';
  condition: TemplateText;
  then?: Statement[];
  else?: Statement[];
}

interface SwitchStatement extends StatementBase {
  type: 'switch';
  value: TemplateText;
  cases: Entries<Statement[]>;
  default?: Statement[];
}

export interface WhileStatement extends StatementBase {
  type: 'while';
  condition: TemplateText;
  body: Statement[];
}

export interface ForStatement extends StatementBase {
  type: 'for';
  variable: string;
  /** Exactly one `{{ }}`, which yields a list. */
  list: TemplateText;
  body: Statement[];
}

interface TraceStatement extends StatementBase {
  type: 'trace';
  message: TemplateText;
}

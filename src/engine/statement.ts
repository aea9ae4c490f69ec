import type { ContextTemplates, Duration, Entries, EventPattern, InputSchema } from './flow';
import type { JsonTemplate, TemplateText } from './flow';

// The statements of a compiled flow. Like the rest of it, they are a stored format.

export interface Command {
  packName: string;
  name: string;
  packLabels?: Entries<TemplateText>;
  input?: JsonTemplate;
  timeout?: Duration;
  retry?: Retry;
  /** A condition under which a result counts as FATAL. */
  failIf?: TemplateText;
}

export interface Retry {
  /** Counts the first attempt. */
  attempts: number;
  delay?: Duration;
  /** Each delay is the last times this, up to `maxDelay`. */
  backoff?: number;
  maxDelay?: Duration;
  /** A condition that a failed result must meet to be tried again. */
  if?: TemplateText;
}

/** When a wait ends: after a duration, or at the time that a template gives. */
export type Deadline = Duration | { until: TemplateText };

/** A `do` statement, or a whole script flow. */
export interface BlockLists {
  body: Statement[];
  onFatal?: Statement[];
  finally?: Statement[];
}

export interface Chain {
  flow: string;
  input?: JsonTemplate;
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
  | ParallelStatement
  | BreakStatement
  | ContinueStatement
  | FailStatement
  | EmitStatement
  | StoreStatement
  | TraceStatement;

/** A statement that waits. Only these may stand in `and`, `or` and `composite`. */
export type Member =
  | CatchStatement
  | TimeoutStatement
  | CommandStatement
  | ChainStatement
  | AskStatement
  | GroupStatement
  | NotStatement;

export interface CatchStatement extends StatementBase {
  type: 'catch';
  pattern: EventPattern;
  since?: { type: 'now' } | { type: 'last' } | { type: 'command'; id: string };
  as?: string;
  then?: Statement[];
}

export interface TimeoutStatement extends StatementBase {
  type: 'timeout';
  duration: Deadline;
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
  undo?: Statement[];
}

export interface ChainStatement extends StatementBase {
  type: 'chain';
  chain: Chain;
  as?: string;
  then?: Statement[];
  onFatal?: Statement[];
  undo?: Statement[];
}

export interface AskStatement extends StatementBase {
  type: 'ask';
  title: TemplateText;
  choices?: string[];
  fields?: Entries<InputSchema>;
  notify?: Statement[];
  as?: string;
  then?: Statement[];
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

export interface DoStatement extends StatementBase, BlockLists {
  type: 'do';
  expire?: { after: Deadline; then?: Statement[] };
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
  entries: ContextTemplates;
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
  /** How many passes may run side by side. With it, even at 1, each pass has variables of its own. */
  atOnce?: number | TemplateText;
  collect?: JsonTemplate;
  as?: string;
}

export interface ParallelStatement extends StatementBase {
  type: 'parallel';
  branches: Entries<Statement[]>;
  as?: string;
}

interface BreakStatement extends StatementBase {
  type: 'break';
}

interface ContinueStatement extends StatementBase {
  type: 'continue';
}

interface FailStatement extends StatementBase {
  type: 'fail';
  message: TemplateText;
}

export interface EmitStatement extends StatementBase {
  type: 'emit';
  name: string;
  payload?: JsonTemplate;
}

/** It has exactly one of `value`, `add` and `delete`. */
export interface StoreStatement extends StatementBase {
  type: 'store';
  key: TemplateText;
  value?: JsonTemplate;
  add?: JsonTemplate;
  delete?: true;
  ttl?: Duration;
  as?: string;
}

interface TraceStatement extends StatementBase {
  type: 'trace';
  message: TemplateText;
}

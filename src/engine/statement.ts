import type { Duration, Entries, EventPattern, JsonTemplate, TemplateText } from './flow';

// The statements of a compiled flow. Like the rest of it, they are a stored format.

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

import type { Entries, Flow } from '../engine/flow';
import type { RunStatus } from '../engine/run';
import type { QuestionAnswer } from '../rules/questions';
import type { JsonValue } from '../template';

/** One test of a `*.test.yaml` file, checked, with the file's set-up merged in. */
export interface FlowTest extends SetUp {
  name: string;
  line: number;
  /** The flow under test. */
  flow: LoadedFlow;
  steps: TestStep[];
}

export interface SetUp {
  flows: LoadedFlow[];
  datastore: Map<string, JsonValue>;
  secrets: Map<string, string>;
  /** In milliseconds since the epoch. */
  now: number;
  seed: number;
}

export interface LoadedFlow {
  flow: Flow;
  /** The flow as the API would show it. */
  document: JsonValue;
  /** Absent if it is written out in the test file. */
  path?: string;
}

export interface Topic {
  packName: string;
  name: string;
  packLabels: Entries;
}

export interface Reply {
  name: string;
  /** JSON text. */
  payload?: string;
}

export interface RunChoice {
  flow: string;
  /** From 1. Without it, the latest. */
  number?: number;
}

export interface ExpectedRun extends RunChoice {
  status?: RunStatus;
  title?: string;
  result?: string;
  output?: JsonValue;
  error?: string;
  context?: Entries<JsonValue>;
  traces?: string[];
  waitingFor?: string[];
}

export interface ExpectedCommand extends Topic {
  input?: JsonValue;
}

export type TestStep = { line: number } & (
  | { type: 'send'; event: Topic; payload?: string; createdAt?: string }
  /** `refused` is text that the refusal must contain. */
  | { type: 'start'; flow: string; input: string; refused?: string }
  | { type: 'expectCommand'; command: ExpectedCommand; reply?: Reply }
  /** `to` counts the `expectCommand` steps of the test, from 0. */
  | { type: 'answer'; to: number; reply: Reply }
  | { type: 'wait'; milliseconds: number }
  | { type: 'cancel'; run: RunChoice; force?: boolean }
  | { type: 'expectNoCommand' }
  | { type: 'expectQuestion'; title?: string; answer?: QuestionAnswer }
  | { type: 'expectEvent'; event: Topic; payload?: JsonValue }
  | { type: 'expectItem'; key: string; value: JsonValue }
  | { type: 'expectRun'; run: ExpectedRun }
  | { type: 'expectRuns'; flow: string; count: number }
);

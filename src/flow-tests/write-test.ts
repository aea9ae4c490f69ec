import { formatDuration } from '../engine/duration';
import type { Entries } from '../engine/flow';
import { writeYaml } from '../language';
import { parseStored } from '../rules/rendering/values';
import { JsonNumber, type JsonValue } from '../template';
import type { FlowTest, LoadedFlow, Reply, RunChoice, TestStep, Topic } from './flow-test';

type Members = Record<string, JsonValue | undefined>;

const mapOf = (members: Members): Map<string, JsonValue> =>
  new Map(
    Object.entries(members).flatMap(([key, value]) => (value === undefined ? [] : [[key, value] as const])),
  );
const json = (text?: string): JsonValue | undefined => (text === undefined ? undefined : parseStored(text));
const whole = (count?: number): JsonValue | undefined =>
  count === undefined ? undefined : new JsonNumber(String(count));
const nonEmpty = (entries: Entries<JsonValue> = []): JsonValue | undefined =>
  entries.length > 0 ? new Map(entries) : undefined;

/** A test file that holds this one test. The flows' paths must be relative to it. */
export function writeTest(test: FlowTest): string {
  const source = ({ path, document }: LoadedFlow): JsonValue => path ?? document;
  return writeYaml(
    mapOf({
      flow: source(test.flow),
      flows: test.flows.length > 0 ? test.flows.map(source) : undefined,
      datastore: test.datastore.size > 0 ? test.datastore : undefined,
      secrets: nonEmpty([...test.secrets]),
      now: new Date(test.now).toISOString(),
      seed: whole(test.seed || undefined),
      tests: [mapOf({ name: test.name, steps: writeSteps(test) })],
    }),
  );
}

function writeSteps({ steps, flow: tested }: FlowTest): JsonValue[] {
  const written: Members[] = [];
  const commands: Members[] = [];
  const otherFlow = (name: string): string | undefined => (name === tested.flow.name ? undefined : name);
  const choice = ({ flow, number }: RunChoice): Members => ({ flow: otherFlow(flow), number: whole(number) });
  const replyOf = (reply?: Reply): Members => ({ answer: reply?.name, payload: json(reply?.payload) });

  function membersOf(step: TestStep): Members | undefined {
    switch (step.type) {
      case 'send':
        return { send: topicOf(step.event), payload: json(step.payload), createdAt: step.createdAt };
      case 'start':
        return { start: step.flow, input: json(step.input) ?? undefined, refused: step.refused };
      case 'expectCommand': {
        const members = {
          expectCommand: topicOf(step.command),
          id: undefined,
          input: step.command.input,
          ...replyOf(step.reply),
        };
        commands.push(members);
        return members;
      }
      case 'answer': {
        const command = commands[step.to] ?? {};
        if (command === written.at(-1)) {
          Object.assign(command, replyOf(step.reply));
          return undefined;
        }
        command.id = `command-${step.to + 1}`;
        return { ...replyOf(step.reply), to: command.id };
      }
      case 'wait':
        return { wait: formatDuration(step.milliseconds) };
      case 'cancel':
        return { cancel: mapOf({ ...choice(step.run), force: step.force }) };
      case 'expectNoCommand':
        return { expectNoCommand: null };
      case 'expectQuestion': {
        const { choice: answer, fields, by } = step.answer ?? {};
        return { expectQuestion: step.title ?? null, answer, fields: json(fields), by };
      }
      case 'expectEvent':
        return { expectEvent: topicOf(step.event), payload: step.payload };
      case 'expectItem':
        return { expectItem: step.key, value: step.value };
      case 'expectRun': {
        const { status, title, result, error, output, context, traces, waitingFor } = step.run;
        return {
          expectRun: mapOf({
            ...choice(step.run),
            status,
            title,
            result,
            error,
            output,
            context: nonEmpty(context),
            traces,
            waitingFor,
          }),
        };
      }
      case 'expectRuns':
        return { expectRuns: whole(step.count), flow: otherFlow(step.flow) };
    }
  }

  for (const step of steps) {
    const members = membersOf(step);
    if (members) written.push(members);
  }
  return written.map(mapOf);
}

function topicOf({ packName, name, packLabels }: Topic): JsonValue {
  const isPlain = packLabels.length === 0 && !packName.includes('.');
  return isPlain ? `${packName}.${name}` : mapOf({ packName, name, packLabels: nonEmpty(packLabels) });
}

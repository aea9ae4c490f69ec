import { RUN_STATUSES } from '../api/run-statuses';
import type { Flow } from '../engine/flow';
import { quote, suggest } from '../language/diagnostics';
import type { Field } from '../language/yaml/field';
import { readKeys, type Fields } from '../language/yaml/keys';
import type { ExpectedRun, Reply, RunChoice, TestStep } from './flow-test';
import {
  readDuration,
  readJsonText,
  readName,
  readTexts,
  readTime,
  readTopic,
  readWholeNumber,
} from './read-values';
import { BARE_STEPS, CANCEL, RUN_EXPECTATION, STEP_TYPES, STEPS, type StepType } from './test-keys';

const SYNONYMS: [RegExp, string][] = [
  [/^(ask|question|answerQuestion)$/, 'Did you mean "expectQuestion"?'],
  [/^(event|emit|post|trigger)$/, 'Did you mean "send"?'],
  [/^(sleep|advance|timeout|delay)$/, 'Did you mean "wait"?'],
  [/^(reply|result|respond)$/, 'Did you mean "answer"?'],
  [/^(expect|assert)$/, `Write one of ${STEP_TYPES.filter(isExpectation).map(quote).join(', ')}.`],
];

/** The flows that a test loads, the flow under test first. Undefined if one could not be read. */
type Flows = Flow[] | undefined;

function isExpectation(type: string): boolean {
  return type.startsWith('expect');
}

export function readSteps(field: Field | undefined, flows: Flows): TestStep[] {
  const reader = new StepReader(flows);
  const items = field?.items() ?? [];
  const steps = items.flatMap((item) => reader.read(item) ?? []);
  if (
    steps.length === items.length &&
    !steps.some((step) => isExpectation(step.type) || ('refused' in step && step.refused))
  ) {
    const fix = 'Add a step such as "expectCommand" or "expectRun".';
    field?.report('error', 'This test expects nothing.', fix, 'key');
  }
  return steps;
}

class StepReader {
  private readonly taken: { id?: string; answered: boolean }[] = [];

  constructor(private readonly flows: Flows) {}

  read(item: Field): TestStep | undefined {
    const { line } = item;
    const type = typeOf(item);
    const map = item.node.kind === 'map' ? item : undefined;
    switch (type) {
      case undefined:
        return undefined;
      case 'send': {
        const { send, payload, createdAt } = readKeys(map, STEPS.send);
        return {
          type,
          line,
          event: readTopic(send),
          payload: readJsonText(payload),
          createdAt: readTime(createdAt),
        };
      }
      case 'start': {
        const { start, input, refused } = readKeys(map, STEPS.start);
        return {
          type,
          line,
          flow: this.flowName(start),
          input: readJsonText(input) ?? 'null',
          refused: refused && readName(refused),
        };
      }
      case 'expectCommand': {
        const fields = readKeys(map, STEPS.expectCommand);
        const command = { ...readTopic(fields.expectCommand), input: fields.input?.json() };
        this.noteTaken(fields);
        return { type, line, command, reply: fields.answer && replyOf(fields) };
      }
      case 'answer': {
        const fields = readKeys(map, STEPS.answer);
        return { type, line, to: this.answered(item, fields.to), reply: replyOf(fields) };
      }
      case 'wait':
        return { type, line, milliseconds: readDuration(readKeys(map, STEPS.wait).wait) };
      case 'cancel': {
        const fields = readKeys(readKeys(map, STEPS.cancel).cancel, CANCEL);
        return { type, line, run: this.choice(fields), force: fields.force?.boolean() };
      }
      case 'expectQuestion': {
        const { expectQuestion, answer, fields, by } = readKeys(map, STEPS.expectQuestion);
        const given = { choice: answer && readName(answer), fields: readJsonText(fields), by: by?.text() };
        return {
          type,
          line,
          title: expectQuestion?.text() || undefined,
          answer: (answer ?? fields ?? by) && given,
        };
      }
      case 'expectNoCommand': {
        const { expectNoCommand: value } = readKeys(map, STEPS.expectNoCommand);
        if (value && !value.isNull)
          value.error('This step takes no value.', 'Write "- expectNoCommand" alone.');
        return { type, line };
      }
      case 'expectEvent': {
        const { expectEvent, payload } = readKeys(map, STEPS.expectEvent);
        const event = readTopic(expectEvent);
        if (event.name !== '' && event.packName !== 'Flows')
          expectEvent?.error(
            'A run emits only events of the pack Flows.',
            `Write ${quote(`Flows.${event.name}`)}.`,
          );
        return { type, line, event, payload: payload?.json() };
      }
      case 'expectItem': {
        const { expectItem, value } = readKeys(map, STEPS.expectItem);
        return { type, line, key: readName(expectItem), value: value?.json() ?? null };
      }
      case 'expectRun':
        return { type, line, run: this.expectedRun(readKeys(map, STEPS.expectRun).expectRun) };
      case 'expectRuns': {
        const { expectRuns, flow } = readKeys(map, STEPS.expectRuns);
        return { type, line, flow: this.flowName(flow), count: readWholeNumber(expectRuns, 0) ?? 0 };
      }
    }
  }

  private noteTaken(fields: Fields<'id' | 'answer' | 'payload'>): void {
    const id = fields.id && readName(fields.id);
    if (id && this.taken.some((earlier) => earlier.id === id))
      fields.id?.error(`The id ${quote(id)} is already used in this test.`, 'Rename one of them.');
    if (!fields.answer) {
      const fix = 'Add "answer" with the name of the result. What the command holds is its "input".';
      fields.payload?.report('error', 'This "payload" has no "answer" beside it.', fix, 'key');
    }
    this.taken.push({ id, answered: fields.answer !== undefined });
  }

  private answered(item: Field, to: Field | undefined): number {
    const id = to?.text();
    const index = this.taken.findLastIndex((command) => (to ? command.id === id : !command.answered));
    const command = this.taken[index];
    if (command?.answered) to?.error('That command has its answer already.', 'Remove one of the two.');
    else if (command) command.answered = true;
    else if (!to)
      item.error(
        'No command is waiting for an answer.',
        'Take one first, with "expectCommand". To answer a question, put "answer" beside "expectQuestion".',
      );
    else {
      const ids = this.taken.flatMap((earlier) => earlier.id ?? []);
      const fix = suggest(id ?? '', ids, 'The ids are') ?? 'Give its "expectCommand" that "id".';
      to.error(`No earlier command has the id ${quote(id ?? '')}.`, fix);
    }
    return index;
  }

  private expectedRun(field: Field | undefined): ExpectedRun {
    const fields = readKeys(field, RUN_EXPECTATION);
    if (field?.isNull || (field?.node.kind === 'map' && field.entries().length === 0))
      field.error('"expectRun" is empty.', 'Indent what to check under it, such as "status: completed".');
    const typed = fields.status?.text();
    const status = RUN_STATUSES.find((known) => known === typed);
    if (typed !== undefined && !status)
      fields.status?.error(
        `${quote(typed)} is not a status.`,
        suggest(typed, RUN_STATUSES, 'The statuses are'),
      );
    const choice = this.choice(fields);
    // The flow under test replaces any other of its name, and a later one an earlier.
    const [tested, ...others] = this.flows ?? [];
    const flow = [...others, tested].findLast((each) => each?.name === choice.flow);
    const isTyped = !flow || (flow.kind === 'script' && flow.edition);
    return {
      ...choice,
      status,
      title: fields.title?.text(),
      result: fields.result?.text(),
      output: fields.output?.json(),
      error: fields.error && readName(fields.error),
      context: isTyped
        ? fields.context?.entries().map((entry) => [entry.key, entry.json()])
        : readTexts(fields.context),
      traces: fields.traces?.items().map((trace) => trace.text()),
      waitingFor: fields.waitingFor?.items().map((wait) => wait.text()),
    };
  }

  private choice({ flow, number }: Fields<'flow' | 'number'>): RunChoice {
    return { flow: this.flowName(flow), number: readWholeNumber(number, 1) };
  }

  private flowName(field: Field | undefined): string {
    const flows = this.flows?.map(({ name }) => name);
    const name = field?.text() ?? '';
    if (name === '') return flows?.[0] ?? '';
    if (flows && !flows.includes(name)) {
      const fix = `${suggest(name, flows, 'It loads')} To load another, add its file to "flows".`;
      field?.error(`This test loads no flow named ${quote(name)}.`, fix);
    }
    return name;
  }
}

function replyOf({ answer, payload }: Fields<'answer' | 'payload'>): Reply {
  return { name: readName(answer), payload: readJsonText(payload) };
}

/** Undefined, with an error, if the item is no step or several. */
function typeOf(item: Field): StepType | undefined {
  if (item.node.kind !== 'map') {
    const word = item.node.kind === 'scalar' ? item.node.text : '';
    const bare = BARE_STEPS.find((type) => type === word);
    if (!bare) item.expected('a step', adviceOn(word));
    return bare;
  }
  const named = item.entries().filter(({ key }) => Object.hasOwn(STEPS, key));
  const takes = named.some(({ key }) => key === 'expectCommand' || key === 'expectQuestion');
  const [first, second] = named.filter(({ key }) => !takes || key !== 'answer');
  if (first && second) {
    const message = `${second.label} cannot stand beside ${first.label} in one step.`;
    second.report('error', message, `To make it the next step, write "- ${second.key}:".`, 'key');
  } else if (!first) reportNoStep(item);
  return second ? undefined : (first?.key as StepType | undefined);
}

function reportNoStep(item: Field): void {
  const fields = item.entries();
  const stranger = fields.find(({ key }) => !STEP_TYPES.some((type) => Object.hasOwn(STEPS[type].keys, key)));
  if (stranger) stranger.report('error', `${stranger.label} is not a step.`, adviceOn(stranger.key), 'key');
  else item.error('This item holds no step.', 'If its keys belong to the step before it, remove its "- ".');
}

function adviceOn(word: string): string {
  if (Object.hasOwn(STEPS, word)) return `Give it a value, as in "${word}: …".`;
  return (
    SYNONYMS.find(([words]) => words.test(word))?.[1] ?? suggest(word, STEP_TYPES, 'The steps are') ?? ''
  );
}

import { checkInput } from '../language/inputs/check-input';
import type { Ledger } from '../ledger/ledger';
import { isOpen, type QuestionRecord } from '../ledger/questions';
import type { RunRecord } from '../ledger/records';
import type { RuleEnvironment } from './environment';
import { CATCHFLOW } from './events/own-events';
import { newLinkToken } from './masking/links';
import { Refusal } from './refusal';
import { quote } from './rendering/renderer';
import { sendInput, waitInputOf } from './runs/inputs';

type NewQuestion = Pick<
  QuestionRecord,
  'wait' | 'step' | 'line' | 'title' | 'choices' | 'fields' | 'deadline' | 'isCleanUp'
>;

export interface QuestionAnswer {
  choice?: string;
  /** JSON text. */
  fields?: string;
  by?: string;
}

/** Gives the question's id. It changes `run` in memory, and leaves saving it to the turn. */
export async function openQuestion(
  env: RuleEnvironment,
  run: RunRecord,
  asked: NewQuestion,
): Promise<string> {
  // Like an action, it is something that a run has sent and that is answered by its id.
  const id = env.newId('action');
  const askedAt = env.now();
  // The run is still acting on what came before its cancel, but nobody may answer now.
  const isCancelled = run.cancel && (run.cancel.force ?? !asked.isCleanUp);
  await env.ledger.questions.put({
    ...asked,
    id,
    runId: run.id,
    flow: run.flow,
    askedAt,
    token: newLinkToken(),
    closedAt: isCancelled ? askedAt : undefined,
  });
  run.asked = true;
  return id;
}

export async function closeQuestion({ questions, log }: Ledger, id: string): Promise<void> {
  const question = await questions.get(id);
  if (question && question.closedAt === undefined)
    await questions.put({ ...question, closedAt: log.head.time });
}

export async function closeQuestionsOf(
  { questions, log }: Ledger,
  run: RunRecord,
  cleanUpToo: boolean,
): Promise<void> {
  for (const question of run.asked ? await questions.openOf(run.id) : []) {
    if (cleanUpToo || !question.isCleanUp) await questions.put({ ...question, closedAt: log.head.time });
  }
}

/** Logs the first answer that fits, for the run that asked. */
export async function answerQuestion(
  env: RuleEnvironment,
  id: string,
  { choice, fields, by }: QuestionAnswer,
): Promise<QuestionRecord> {
  const { ledger } = env;
  const question = await ledger.questions.get(id);
  if (!question) throw new Refusal('unknown-question', `There is no question ${quote(id)}.`);
  if (!isOpen(question, env.now())) throw new Refusal('conflict', whyClosed(question));
  const checked = checkInput(question.fields ?? [], fields, 'field');
  const faults = [...choiceFaults(question, choice), ...(checked.faults ?? [])];
  if (faults.length > 0) throw new Refusal('invalid-input', faults.join(' '));

  const { runId, flow, wait } = question;
  const entry = ledger.log.append({
    kind: 'event',
    pack: CATCHFLOW,
    name: 'Answered',
    payload: `{"choice":${JSON.stringify(choice ?? null)},"fields":${checked.json ?? '{}'},"by":${JSON.stringify(by ?? null)}}`,
    awaitedBy: runId,
    onlyFor: flow,
    answers: question.title,
  });
  const answered = { ...question, closedAt: entry.time, answer: { choice, by } };
  await ledger.questions.put(answered);
  await sendInput(ledger, { id: runId, flow }, { type: 'result', ...waitInputOf(entry, wait) }, entry);
  return answered;
}

function choiceFaults({ choices }: QuestionRecord, choice: string | undefined): string[] {
  if (choice === undefined ? choices.length === 0 : choices.includes(choice)) return [];
  if (choices.length === 0) return ['This question has no choices, so leave "choice" out.'];
  const given = choice === undefined ? 'missing' : quote(choice);
  return [`The choice is ${given}, but it must be one of ${choices.map(quote).join(', ')}.`];
}

function whyClosed({ answer }: QuestionRecord): string {
  if (!answer) return 'The run no longer waits for an answer to this question.';
  const choice = answer.choice === undefined ? '' : ` with ${quote(answer.choice)}`;
  return `The question has already been answered${choice}${answer.by === undefined ? '' : `, by ${answer.by}`}.`;
}

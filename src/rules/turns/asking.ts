import { shorten } from '../../engine/context';
import type { Question, Reply } from '../../engine/effects';
import type { Ledger } from '../../ledger/ledger';
import type { RenderedCommand, RunRecord, SecretSlot } from '../../ledger/records';
import type { RuleEnvironment } from '../environment';
import { openQuestion } from '../questions';

const LONGEST_TITLE = 2000;
/** Each one that a command names costs a query. */
const MOST_QUESTIONS = 50;

// `Ask.url` is only this placeholder, so no link is in anything that a run stores or shows.
const PLACEHOLDER = /\[link to question ([\w-]{1,64})\]/g;
const placeholderFor = (id: string): string => `[link to question ${id}]`;

export async function askPerson(
  env: RuleEnvironment,
  run: RunRecord,
  { statement, wait, deadline, isCleanUp }: Question<'ask'>,
  renderedTitle: string,
): Promise<Reply<'ask'>> {
  const { id: step, line, choices = [], fields, notify } = statement;
  const title = shorten(renderedTitle.trim(), LONGEST_TITLE);
  const id = await openQuestion(env, run, { wait, step, line, title, choices, fields, deadline, isCleanUp });
  return {
    id,
    title,
    binding: notify && { type: 'value', text: JSON.stringify({ url: placeholderFor(id) }) },
  };
}

/**
 * Makes each placeholder a secret's slot, which is filled in when a pack takes the command. Anyone can type a
 * placeholder, so only the run's own questions count, and its ancestors', which may chain a flow to do the telling.
 */
export async function withLinks(
  ledger: Ledger,
  run: RunRecord,
  command: RenderedCommand,
): Promise<RenderedCommand> {
  if (!run.asked && !run.ancestors) return command;
  const askers = [run.id, ...(run.ancestors ?? []).map(({ id }) => id)];
  const owned = new Map<string, boolean>();
  const links: SecretSlot[] = [];
  for (const { 0: placeholder, 1: id = '', index: start } of command.input.matchAll(PLACEHOLDER)) {
    if (!owned.has(id) && owned.size < MOST_QUESTIONS) {
      owned.set(id, askers.includes((await ledger.questions.get(id))?.runId ?? ''));
    }
    if (owned.get(id)) links.push({ name: `question:${id}`, start, end: start + placeholder.length });
  }
  if (links.length === 0) return command;
  return { ...command, secrets: [...(command.secrets ?? []), ...links].sort((a, b) => a.start - b.start) };
}

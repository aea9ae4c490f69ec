import type { Command } from 'commander';
import type { Question } from '../../../api/operating';
import { type JsonValue, stringifyJson } from '../../../template/json';
import { valueOf } from '../../files/read-value';
import { jsonUpload, route } from '../../remote/api-client';
import { localTime, printExact, printFields } from '../../views/output';
import { printList } from '../../remote/pages';
import {
  addLimitFlag,
  printDone,
  remoteCommand,
  type Session,
  subcommand,
} from '../../remote/remote-command';
import { describeSchema } from '../../views/schema-view';

const ANSWER_EXAMPLE = `catchflow questions answer QUESTION approve --fields '{"reason": "Tested"}'`;

export function define(command: Command): void {
  const session = remoteCommand(command, 'catchflow questions', ANSWER_EXAMPLE);
  addLimitFlag(
    subcommand(command, 'list', 'List the open questions; this is the default', 'catchflow questions list'),
    'questions',
  ).action(({ limit }: { limit: number }) => list(session(), limit));
  subcommand(
    command,
    'get <id>',
    'Show a question, with its fields',
    'catchflow questions get QUESTION',
  ).action((id: string) => get(session(), id));
  subcommand(command, 'answer <id> [choice]', 'Answer a question; the first answer counts', ANSWER_EXAMPLE)
    .option('--fields <value>', 'JSON or YAML, or @FILE to read it from a file')
    .action((id: string, choice: string | undefined, { fields }: { fields?: string }) =>
      answer(session(), id, choice, fields),
    );
}

function list(session: Session, limit: number): Promise<void> {
  return printList<Question>(
    session,
    '/v1/questions',
    { limit },
    {
      heading: ['ID', 'ASKED', 'CHOICES', 'QUESTION'],
      row: ({ id, createdAt, choices, title }) => [id, localTime(createdAt), choices.join(', '), title],
      whenEmpty: 'There are no open questions.',
    },
  );
}

async function get({ api, json }: Session, id: string): Promise<void> {
  const { fields: question, exact } = await api.get<Question>(route`/v1/questions/${id}`);
  if (json) printExact(exact);
  else {
    printFields({
      Question: [question.title, 'bold'],
      Run: question.runId,
      Asked: localTime(question.createdAt),
      Until: question.until && localTime(question.until),
      Choices: question.choices.join(', '),
      Fields: describeSchema(question.fields).join(', '),
    });
  }
}

async function answer(session: Session, id: string, choice?: string, fields?: string): Promise<void> {
  const body = new Map<string, JsonValue>();
  if (choice !== undefined) body.set('choice', choice);
  if (fields !== undefined) body.set('fields', valueOf('--fields', fields));
  await session.api.send('POST', route`/v1/questions/${id}/answer`, jsonUpload(stringifyJson(body)));
  printDone(session, { id, choice }, `Answered ${id}.`);
}

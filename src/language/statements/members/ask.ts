import { quote } from '../../diagnostics';
import { joined } from '../../diagram/graph-parts';
import { LIMIT_A_WAIT } from '../../flow-keys';
import { nonEmpty, type FlowReader } from '../../flow-reader';
import { INPUTS, readInputs } from '../../inputs/read-inputs';
import { listOf, NAME, ref } from '../../key-schemas';
import type { Field } from '../../yaml/field';
import { optional, readKeys, required, table } from '../../yaml/keys';
import { BODY, defineStatement, ID, THEN } from '../definition';

export const ASK = table(
  'a question',
  {
    title: required(NAME, 'A template for what the person is asked.'),
    choices: optional(listOf(NAME), 'The answers to choose from.'),
    fields: optional(INPUTS, 'Values that the person gives too, declared like "inputs".'),
    notify: optional(BODY, 'Statements that tell someone of the question. They see its link as Ask.url.'),
  },
  { timeout: LIMIT_A_WAIT, expire: LIMIT_A_WAIT },
);

export const askStatement = defineStatement<'ask'>()({
  keys: table(
    'an "ask" statement',
    {
      ask: required(ref('ask'), 'Opens a question, and waits for a person to answer it.', ASK),
      as: optional(NAME, 'A variable that keeps the answer, whose Payload has choice, fields and by.'),
      then: THEN,
      id: ID,
    },
    { expire: LIMIT_A_WAIT },
  ),
  read({ ask, as, then }, statements) {
    const { reader } = statements;
    const fields = readKeys(ask, ASK);
    const title = reader.template(fields.title);
    if (fields.title?.node.kind === 'scalar' && title.trim() === '')
      fields.title.error('"title" is empty.', 'Write the question.');
    if (fields.notify) statements.variables.add('Ask');
    return {
      title,
      choices: readChoices(reader, fields.choices),
      fields: nonEmpty(readInputs(fields.fields)),
      as: statements.variable(as),
      ...statements.branches({ notify: fields.notify, then }, ['notify', 'then']),
    };
  },
  successors: ({ notify, then }, paths) => [paths.enter(notify, undefined), paths.enter(then, paths.next)],
  caption: ({ title, choices }) => ({ label: 'ask', detail: joined([title, choices?.join(' / ')]) }),
  draw({ notify, then }, drawing) {
    if (!notify) return drawing.list(then, drawing.onward);
    drawing.branch('notify', notify);
    return drawing.branch('answered', then);
  },
});

function readChoices(reader: FlowReader, field: Field | undefined): string[] | undefined {
  const choices = new Set<string>();
  for (const item of field?.items() ?? []) {
    const choice = reader.name(item);
    if (choices.has(choice)) item.error(`The choice ${quote(choice)} is listed twice.`, 'Remove one.');
    choices.add(choice);
  }
  return nonEmpty([...choices]);
}

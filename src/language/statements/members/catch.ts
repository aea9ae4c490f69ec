import type { Statement } from '../../../engine/flow';
import { quote, suggest } from '../../diagnostics';
import { testsOf, topicOf } from '../../diagram/graph-parts';
import { readPattern, readSince } from '../../event-pattern';
import { LIMIT_A_WAIT, PATTERN } from '../../flow-keys';
import { NAME, ref } from '../../key-schemas';
import type { Field } from '../../yaml/field';
import { optional, required, table } from '../../yaml/keys';
import { defineStatement, ID, THEN } from '../definition';

export const catchStatement = defineStatement<'catch'>()({
  keys: table(
    'a "catch" statement',
    {
      catch: required(ref('pattern'), 'Waits for one event.', PATTERN),
      as: optional(NAME, 'A variable that keeps the event for later templates.'),
      then: THEN,
      id: ID,
    },
    { expire: LIMIT_A_WAIT },
  ),
  read(fields, statements) {
    const { reader } = statements;
    const { pattern, since } = readPattern(reader, fields.catch);
    const as = statements.variable(fields.as);
    return { pattern, since: since && readSince(reader, since), as, then: statements.branch(fields.then) };
  },
  check({ since, pattern }, { reader, byId }) {
    if (since?.type === 'command') checkSince(since.id, byId, reader.origin(pattern, 'since'));
  },
  successors: ({ then }, paths) => [paths.enter(then, paths.next)],
  caption: ({ pattern }) => ({ label: `catch ${topicOf(pattern)}`, detail: testsOf(pattern) }),
  draw: ({ then }, drawing) => drawing.list(then, drawing.onward),
});

function checkSince(id: string, byId: Map<string, Statement>, field: Field | undefined): void {
  const target = byId.get(id);
  if (id === '' || target?.type === 'command') return;
  const message = target
    ? `"since" must name a command, but ${quote(id)} is the "${target.type}" on line ${target.line}.`
    : `No command has the id ${quote(id)}.`;
  field?.error(message, () => {
    const commands = [...byId].filter(([, { type }]) => type === 'command').map(([name]) => name);
    return suggest(id, [...commands, 'now', 'last'], 'Give the command an "id", or use one of');
  });
}

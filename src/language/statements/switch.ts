import type { Statement } from '../../engine/flow';
import { NAME } from '../key-schemas';
import { optional, required, table } from '../yaml/keys';
import { BODY, defineStatement, ID } from './definition';

export const switchStatement = defineStatement<'switch'>()({
  keys: table('a "switch" statement', {
    switch: required(NAME, 'A template whose text picks one of the cases.'),
    cases: required(
      { type: ['object', 'null'], additionalProperties: BODY },
      'The statements to run for each text.',
    ),
    default: optional(BODY, 'Statements to run if no case fits.'),
    id: ID,
  }),
  read(fields, statements) {
    const value = statements.reader.template(fields.switch);
    if (fields.switch?.node.kind === 'scalar' && !/\{[{%]/.test(value)) {
      fields.switch.error('"switch" has nothing to choose by.', 'Put the value inside "{{ }}".');
    }
    const choices: { cases: [string, Statement[]][]; default?: Statement[] } = { cases: [] };
    for (const name of statements.asWritten(fields, ['cases', 'default'])) {
      if (name === 'default') choices.default = statements.branch(fields.default);
      else choices.cases = fields.cases?.entries().map((entry) => [entry.key, statements.body(entry)]) ?? [];
    }
    return { value: value.trim(), ...choices };
  },
  successors: (statement, paths) => [
    ...statement.cases.map(([, body]) => paths.enter(body, paths.next)),
    paths.enter(statement.default, paths.next),
  ],
  caption: ({ value }) => ({ label: 'switch', detail: value }),
  draw: (statement, drawing) => [
    ...statement.cases.flatMap(([value, body]) => drawing.branch(value, body)),
    ...drawing.branch('default', statement.default),
  ],
});

import { quote, suggest } from '../diagnostics';
import { ANY, TEXT } from '../key-schemas';
import type { Field } from '../yaml/field';
import { optional, required, table } from '../yaml/keys';
import { defineStatement, ID } from './definition';

export const exitStatement = defineStatement<'exit'>()({
  keys: table('an "exit" statement', {
    exit: required(TEXT, 'Ends the run, with this result if one is given.'),
    output: optional(
      ANY,
      'Any JSON value, which a parent reads as Output. Every string in it is a template.',
    ),
    id: ID,
  }),
  read: (fields, { reader }) => ({
    result: reader.optionalName(fields.exit),
    output: reader.jsonTemplate(fields.output, 'value'),
  }),
  check(statement, { reader, results }) {
    if (statement.result !== undefined)
      checkResult(statement.result, results, reader.origin(statement, 'exit'));
  },
  successors: () => [],
  caption: ({ result }) => ({ label: result === undefined ? 'exit' : `exit ${result}` }),
  draw: () => [],
});

export function refuseFatalResult(name: string, field: Field | undefined): void {
  if (name === 'FATAL')
    field?.error('"FATAL" is what a parent sees when its child fails.', 'Give the result another name.');
}

function checkResult(result: string, declared: Set<string> | undefined, field: Field | undefined): void {
  refuseFatalResult(result, field);
  if (result === 'FATAL' || !declared || declared.has(result)) return;
  field?.error(`${quote(result)} is not among the flow's "results".`, () => {
    return `${suggest(result, declared, 'They are') ?? ''} To allow it, add it to "results".`.trim();
  });
}

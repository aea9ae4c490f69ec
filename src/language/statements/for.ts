import type { TemplateText } from '../../engine/flow';
import { MOST_AT_ONCE } from '../../engine/limits';
import { joined } from '../diagram/graph-parts';
import { LIMIT_A_WAIT } from '../flow-keys';
import type { FlowReader } from '../flow-reader';
import { ANY, NAME } from '../key-schemas';
import type { Field } from '../yaml/field';
import { optional, required, table } from '../yaml/keys';
import { BODY, defineStatement, ID } from './definition';

const HANDLE = 'It stands beside a "do" statement. Put one around the loop, or inside it.';

export const forStatement = defineStatement<'for'>()({
  keys: table(
    'a "for" statement',
    {
      for: required(NAME, 'A variable that holds each item of "in" in turn.'),
      in: required({ type: 'string' }, 'One {{ }} that yields a list.'),
      do: required(BODY, 'The statements to repeat.'),
      atOnce: optional(
        { type: ['integer', 'string'], minimum: 1, maximum: MOST_AT_ONCE },
        'How many passes may run side by side, each with a copy of the variables.',
      ),
      collect: optional(ANY, 'A value to keep at the end of each pass. Every string in it is a template.'),
      as: optional(NAME, "A variable that holds the list of collected values, in the items' order."),
      id: ID,
    },
    { expire: LIMIT_A_WAIT, onFatal: HANDLE, finally: HANDLE, concurrency: 'Write "atOnce".' },
  ),
  read(fields, statements) {
    const { reader } = statements;
    if (fields.collect && !fields.as)
      fields.collect.report(
        'error',
        'The collected list has no name.',
        'Add "as", lined up with "collect".',
        'key',
      );
    if (fields.as && !fields.collect) {
      const fix = 'Add "collect", such as "{{ Event.Payload }}". The item is named by "for".';
      fields.as.report('error', '"as" names the list that "collect" makes, and there is none.', fix, 'key');
    }
    return {
      variable: statements.variable(fields.for) ?? '',
      list: readList(reader, fields.in),
      body: statements.body(fields.do),
      atOnce: fields.atOnce && readAtOnce(reader, fields.atOnce),
      collect: fields.collect && (reader.jsonTemplate(fields.collect, 'value') ?? 'null'),
      as: statements.variable(fields.as),
    };
  },
  successors: ({ body }, paths) => [paths.loop(body), paths.next],
  caption: ({ variable, list, atOnce, as }) => ({
    label: `for ${variable}`,
    detail: joined([
      `in ${list}`,
      atOnce === undefined ? undefined : `${atOnce} at once`,
      as && `collect as ${as}`,
    ]),
  }),
  draw: ({ body }, drawing) => [...drawing.loop('each', body), { from: drawing.from, label: 'done' }],
});

function readAtOnce(reader: FlowReader, field: Field): number | TemplateText {
  const source = reader.template(field).trim();
  if (/\{[{%]/.test(source)) return source;
  if (field.node.kind === 'scalar' && !(/^[1-9]\d*$/.test(source) && Number(source) <= MOST_AT_ONCE)) {
    field.expected(`a whole number from 1 to ${MOST_AT_ONCE}`, 'Write how many passes may run side by side.');
  }
  return Number(source);
}

function readList(reader: FlowReader, field: Field | undefined): TemplateText {
  const fix = 'Write it like "{{ Event.Payload.items }}" or "{{ [\'a\', \'b\'] }}".';
  const source = field?.node.kind === 'scalar' ? reader.template(field, 'value').trim() : '';
  const template = reader.compile(source);
  if (template && !template.isLoneExpression && template.secrets.length === 0)
    field?.expected('one {{ }} that yields a list', fix);
  return source;
}

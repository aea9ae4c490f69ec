import type { TemplateText } from '../../engine/flow';
import { LIMIT_A_WAIT } from '../flow-keys';
import type { FlowReader } from '../flow-reader';
import { NAME } from '../key-schemas';
import type { Field } from '../yaml/field';
import { required, table } from '../yaml/keys';
import { BODY, defineStatement, ID } from './definition';

export const forStatement = defineStatement<'for'>()({
  keys: table(
    'a "for" statement',
    {
      for: required(NAME, 'A variable that holds each item of "in" in turn.'),
      in: required({ type: 'string' }, 'One {{ }} that yields a list.'),
      do: required(BODY, 'The statements to repeat.'),
      id: ID,
    },
    { expire: LIMIT_A_WAIT },
  ),
  read: (fields, statements) => ({
    variable: statements.variable(fields.for) ?? '',
    list: readList(statements.reader, fields.in),
    body: statements.body(fields.do),
  }),
  successors: ({ body }, paths) => [paths.enter(body, undefined), paths.next],
  caption: ({ variable, list }) => ({ label: `for ${variable}`, detail: `in ${list}` }),
  draw({ body }, drawing) {
    drawing.connect(drawing.branch('each', body), drawing.from);
    return [{ from: drawing.from, label: 'done' }];
  },
});

function readList(reader: FlowReader, field: Field | undefined): TemplateText {
  const fix = 'Write it like "{{ Event.Payload.items }}" or "{{ [\'a\', \'b\'] }}".';
  const source = field?.node.kind === 'scalar' ? reader.template(field, 'value').trim() : '';
  const template = reader.compile(source);
  if (template && !template.isLoneExpression && template.secrets.length === 0)
    field?.expected('one {{ }} that yields a list', fix);
  return source;
}

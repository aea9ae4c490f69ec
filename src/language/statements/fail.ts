import { NAME } from '../key-schemas';
import { required, table } from '../yaml/keys';
import { defineStatement, ID } from './definition';

export const failStatement = defineStatement<'fail'>()({
  keys: table('a "fail" statement', {
    fail: required(NAME, 'Fails with this message, which is a template.'),
    id: ID,
  }),
  read({ fail }, { reader }) {
    const message = reader.template(fail);
    if (fail?.node.kind === 'scalar' && message.trim() === '')
      fail.error('"fail" has no message.', 'Say what went wrong.');
    return { message };
  },
  successors: () => [],
  caption: ({ message }) => ({ label: 'fail', detail: message }),
  draw: () => [],
});

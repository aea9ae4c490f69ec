import { describeCallee } from '../../../engine/call';
import { readCommand, SCRIPT_COMMAND } from '../../calls';
import { joined } from '../../diagram/graph-parts';
import { NAME, ref } from '../../key-schemas';
import { optional, required, table } from '../../yaml/keys';
import { CALL_PATHS, readOutcomes } from './call';
import { BODY, defineStatement, ID, THEN, UNDO } from '../definition';

export const commandStatement = defineStatement<'command'>()({
  keys: table(
    'a "command" statement',
    {
      command: required(ref('scriptCommand'), 'Sends a command and waits for its result.', SCRIPT_COMMAND),
      as: optional(NAME, 'A variable that keeps the result for later templates.'),
      then: THEN,
      onFatal: optional(
        BODY,
        'Statements to run after a FATAL result or a time-out. Without it the run fails.',
      ),
      undo: UNDO,
      wait: optional(
        { type: 'boolean' },
        'With false the run goes straight on, and the command outlives it.',
      ),
      id: ID,
    },
    { event: 'Wait for the event with a "catch" before this statement.' },
  ),
  read(fields, statements) {
    const { reader } = statements;
    const command = readCommand(reader, fields.command);
    const wait = fields.wait?.boolean() === false ? false : undefined;
    const needResult = [
      fields.as,
      fields.then,
      fields.onFatal,
      fields.undo,
      reader.origin(command, 'retry'),
      reader.origin(command, 'failIf'),
    ];
    for (const field of wait === false ? needResult : []) {
      const message = `${field?.label} needs the command's result, which "wait: false" does not wait for.`;
      field?.report('error', message, 'Remove one of the two.', 'key');
    }
    return { command, wait, ...readOutcomes(fields, statements) };
  },
  caption: (statement) => ({
    label: describeCallee(statement),
    detail: joined([statement.id, statement.wait === false ? 'no wait' : undefined]),
  }),
  ...CALL_PATHS,
});

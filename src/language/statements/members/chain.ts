import { describeCallee } from '../../../engine/call';
import { CHAIN, readChain } from '../../calls';
import { NAME, ref } from '../../key-schemas';
import { optional, required, table } from '../../yaml/keys';
import { CALL_PATHS, readOutcomes } from './call';
import { BODY, defineStatement, ID, THEN, UNDO } from '../definition';

export const chainStatement = defineStatement<'chain'>()({
  keys: table('a "chain" statement', {
    chain: required(ref('scriptChain'), 'Runs another script flow and waits for its end.', CHAIN),
    as: optional(NAME, "A variable that keeps the child's Result and Output."),
    then: THEN,
    onFatal: optional(BODY, 'Statements to run if the child fails. Without it the run fails.'),
    undo: UNDO,
    id: ID,
  }),
  read: (fields, statements) => ({
    chain: readChain(statements.reader, fields.chain),
    ...readOutcomes(fields, statements),
  }),
  caption: (statement) => ({ label: describeCallee(statement), detail: statement.id }),
  ...CALL_PATHS,
});

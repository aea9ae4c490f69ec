import type { DoStatement } from '../../engine/flow';
import { deadlineOf } from '../diagram/graph-parts';
import { DURATION, NAME, ref } from '../key-schemas';
import type { StatementReader } from '../statement-reader';
import type { Field } from '../yaml/field';
import { optional, readKeys, required, table, type Fields } from '../yaml/keys';
import { BODY, defineStatement, ID } from './definition';

export const EXPIRE = table('"expire"', {
  after: optional(DURATION, 'How long the block may take.'),
  until: optional(NAME, 'The time by which the block must have ended, in place of "after".'),
  then: optional(BODY, 'Statements to run at the deadline.'),
});

/** The keys that stand beside `do`, in a statement and in a flow. */
const BLOCK_KEYS = {
  onFatal: optional(BODY, 'Statements to run when a failure leaves the block. They see it as Error.'),
  finally: optional(BODY, 'Statements to run last, however the block is left.'),
};

export const doStatement = defineStatement<'do'>()({
  keys: table(
    'a "do" statement',
    {
      do: required(BODY, 'A block of statements.'),
      expire: optional(
        { anyOf: [DURATION, ref('expire')] },
        'A deadline for the block. At it, the waits inside are cancelled and the run goes on after the block.',
        EXPIRE,
      ),
      ...BLOCK_KEYS,
      id: ID,
    },
    { undo: 'Put "undo" beside the command or chain that it takes back.' },
  ),
  read(fields, statements) {
    let expire: DoStatement['expire'];
    const block = statements.block(fields, {
      expire: () => (expire = fields.expire && readExpire(fields.expire, statements)),
    });
    return { ...block, expire };
  },
  successors: (block, paths) => [
    paths.enter(block.body, paths.next),
    block.expire && paths.enter(block.expire.then, paths.next),
    block.onFatal && paths.enter(block.onFatal, paths.next),
    paths.enter(block.finally, undefined),
  ],
  caption({ expire }) {
    if (!expire) return { label: 'do' };
    return { label: `do ${typeof expire.after === 'object' ? '' : 'within '}${deadlineOf(expire.after)}` };
  },
  draw: (block, drawing) =>
    drawing.finally(block.finally, [
      ...drawing.list(block.body, drawing.onward),
      ...(block.expire ? drawing.exception('expired', block.expire.then) : []),
      ...(block.onFatal ? drawing.exception('failure', block.onFatal) : []),
    ]),
});

function readExpire(field: Field, statements: StatementReader): DoStatement['expire'] {
  const { reader } = statements;
  const fields: Fields<keyof typeof EXPIRE.keys> =
    field.node.kind === 'map' ? readKeys(field, EXPIRE) : { after: field };
  if (fields.after && fields.until) {
    fields.until.report('error', '"expire" has both "after" and "until".', 'Remove one of the two.', 'key');
  } else if (!fields.after && !fields.until && field.entries().every(({ key }) => key === 'then')) {
    field.report(
      'error',
      '"after" is missing from "expire".',
      'Add it with a duration, or "until" with a time.',
      'key',
    );
  }
  const after = fields.until ? { until: reader.instant(fields.until) } : (reader.duration(fields.after) ?? 0);
  return reader.part(fields, { after, then: statements.branch(fields.then) });
}

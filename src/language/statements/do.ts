import type { DoStatement } from '../../engine/flow';
import { durationOf } from '../diagram/graph-parts';
import { DURATION, ref } from '../key-schemas';
import { optional, readKeys, required, table } from '../yaml/keys';
import { BODY, defineStatement, ID } from './definition';

export const EXPIRE = table('"expire"', {
  after: required(DURATION, 'How long the block may take.'),
  then: optional(BODY, 'Statements to run at the deadline.'),
});

export const doStatement = defineStatement<'do'>()({
  keys: table('a "do" statement', {
    do: required(BODY, 'A block of statements.'),
    expire: optional(
      { anyOf: [DURATION, ref('expire')] },
      'A deadline for the block. At it, the waits inside are cancelled and the run goes on after the block.',
      EXPIRE,
    ),
    id: ID,
  }),
  read(fields, statements) {
    const { reader } = statements;
    const block: Pick<DoStatement, 'body' | 'expire'> = { body: [] };
    for (const name of statements.asWritten(fields, ['do', 'expire'])) {
      if (name === 'do') block.body = statements.body(fields.do);
      else {
        const expire =
          fields.expire?.node.kind === 'map' ? readKeys(fields.expire, EXPIRE) : { after: fields.expire };
        const after = reader.duration(expire.after) ?? 0;
        block.expire = reader.part(expire, { after, then: statements.branch(expire.then) });
      }
    }
    return block;
  },
  successors: ({ body, expire }, paths) => [
    paths.enter(body, paths.next),
    expire && paths.enter(expire.then, paths.next),
  ],
  caption: ({ expire }) => ({ label: expire ? `do within ${durationOf(expire.after)}` : 'do' }),
  draw: ({ body, expire }, drawing) => [
    ...drawing.list(body, drawing.onward),
    ...(expire ? drawing.exception('expired', expire.then) : []),
  ],
});

import type { Statement } from '../../engine/flow';
import { NAME } from '../key-schemas';
import { optional, required, table } from '../yaml/keys';
import { BODY, defineStatement, ID } from './definition';

export const parallelStatement = defineStatement<'parallel'>()({
  keys: table('a "parallel" statement', {
    parallel: required(
      { type: 'object', minProperties: 1, additionalProperties: BODY },
      'Named lists of statements that run side by side, each with a copy of the variables.',
    ),
    as: optional(NAME, "A variable that holds each branch's final Context, by its name."),
    id: ID,
  }),
  read({ parallel, as }, statements) {
    const entries = parallel?.entries('{ NAME: [statements] }') ?? [];
    if (parallel && entries.length === 0 && (parallel.isNull || parallel.node.kind === 'map')) {
      parallel.error('"parallel" has no branches.', 'Write them as { NAME: [statements] }.');
    }
    return {
      branches: entries.map((entry): [string, Statement[]] => [entry.key, statements.body(entry)]),
      as: statements.variable(as),
    };
  },
  successors: ({ branches }, paths) => branches.map(([, body]) => paths.enter(body, paths.next)),
  caption: () => ({ label: 'parallel' }),
  draw({ branches }, drawing) {
    const ends = branches.flatMap(([name, body]) => drawing.branch(name, body));
    if (ends.length < 2) return ends;
    return drawing.add({ id: `${drawing.from}join`, type: 'join', label: 'all have ended' }, ends);
  },
});

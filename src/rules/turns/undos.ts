import type { ArmedUndo, Notice, Question, Reply } from '../../engine/effects';
import type { Entries } from '../../engine/flow';
import type { Binding } from '../../engine/run';
import { undoName, valueName } from '../../engine/script/stored-names';
import { encodeValue } from '../../template';
import type { RuleEnvironment } from '../environment';
import { rendering } from '../rendering/rendering';
import type { RunValues } from '../rendering/variables';

/** One question looks at no more, so that a long stretch of other passes' undos does not hold up the turn. */
const MOST_LOOKED_AT = 50;

/** A stored format. It has copies of its variables, since the log and the run's loops move on. */
interface StoredUndo {
  node: number;
  /** The thread that armed it. */
  path: string;
  context: Entries;
  /** Encoded. */
  variables: Entries;
}

/** Stores an undo with those variables that its text mentions. */
export async function armUndo(
  env: RuleEnvironment,
  values: RunValues,
  { number, node, path, undo, scope }: Notice & { type: 'arm' },
): Promise<void> {
  const source = JSON.stringify(undo);
  const names = new Set(['Event', ...(scope.names ?? []).map(([name]) => name)]);
  const read = values.variables(scope);
  const variables = await rendering(env, read, () =>
    [...names].flatMap((name): Entries => {
      const value = source.includes(name) ? read(name) : undefined;
      return value === undefined ? [] : [[name, encodeValue(value)]];
    }),
  );
  const stored: StoredUndo = { node, path, variables, context: contextReadBy(source, scope.context) };
  await values.put(undoName(number), JSON.stringify(stored));
}

export async function takeUndo(
  { ledger: { runs } }: RuleEnvironment,
  runId: string,
  values: RunValues,
  { path, from, mark }: Question<'undo'>,
): Promise<Reply<'undo'>> {
  const last = Math.max(mark, from - MOST_LOOKED_AT);
  for (let number = from; number > last; number--) {
    const json = await runs.getValue(runId, undoName(number));
    const stored = json === undefined ? undefined : (JSON.parse(json) as StoredUndo);
    if (!stored || !`${stored.path}/`.startsWith(`${path}/`)) continue;
    await runs.takeValue(runId, undoName(number));
    return { next: number - 1, undo: await revive(values, stored, path) };
  }
  return { next: last };
}

async function revive(
  values: RunValues,
  { node, context, variables }: StoredUndo,
  path: string,
): Promise<ArmedUndo> {
  const names: Entries<Binding> = [];
  for (const [name, text] of variables)
    names.push([name, await values.bind(valueName(`undo${path}:${name}`), text)]);
  return { node, context, names };
}

/** All of it, unless every mention of `Context` plainly names an entry. A `parallel` may keep it whole without one. */
function contextReadBy(source: string, context: Entries): Entries {
  const keys = Array.from(source.matchAll(/Context(?:\.(\w+)(?![\w(]|[^ -~]| \())?/g), ([, key]) => key);
  if (keys.includes(undefined) || source.includes('"type":"parallel"')) return context;
  return context.filter(([key]) => keys.includes(key));
}

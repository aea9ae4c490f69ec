import type { Reason, Unwoken } from '../../api/responses';
import type { LogEntry, WaitRecord } from '../../ledger/records';
import type { TemplateSources } from '../environment';
import { textAt } from '../events/match';
import { testWait } from '../events/waits';
import { RunValueReader, type ValueSource } from '../rendering/variables';
import { describeMisfit } from './explain-trigger';

const TOO_EARLY: Reason = {
  test: 'unknown',
  message:
    'The event fits now. Either it came before this catch began to listen, or the catch reads something that changes.',
};
/** Only this much of two texts is compared, since the cost is the product of their lengths. */
const COMPARED_LENGTH = 64;

/** Works out, after the fact, why an event did not wake a wait for events of its name. */
export async function explainUnwoken(
  sources: TemplateSources,
  source: ValueSource,
  wait: WaitRecord,
  entry: LogEntry,
): Promise<Unwoken> {
  const { flow, runId, line, pattern } = wait;
  const reason = await testWait(sources, new RunValueReader(source, runId), wait, entry, (verdict) =>
    verdict.fits ? TOO_EARLY : describeMisfit({ pattern }, verdict),
  );
  return { flow, runId, line, reason };
}

/** How far an event is from a wait's `match`: 0 if it fits, and up to 1 more for each value that differs. */
export function distanceFrom({ match }: WaitRecord, entry: LogEntry): number {
  // A wait that asks for no value is no nearer to this event than to any other.
  if (match.length === 0) return 0.5;
  return match.reduce((sum, [path, expected]) => sum + distanceBetween(expected, textAt(entry, path)), 0);
}

/** Texts that look alike, but for white space, letter case, quotes or zeros, are nearer than any typing slip. */
function distanceBetween(expected: string, actual: string | undefined): number {
  if (actual === undefined) return 1;
  if (actual === expected) return 0;
  const [left, right] = [plain(expected), plain(actual)];
  if (left === right || Number(left) === Number(right)) return 0.001;
  const edits = editsBetween(left.slice(0, COMPARED_LENGTH), right.slice(0, COMPARED_LENGTH));
  return 0.01 + (0.98 * edits) / Math.min(COMPARED_LENGTH, Math.max(left.length, right.length));
}

function plain(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/[\s\p{Cf}'"]/gu, '')
    .toLowerCase();
}

function editsBetween(left: string, right: string): number {
  let costs = Array.from({ length: right.length + 1 }, (_, index) => index);
  for (let row = 0; row < left.length; row++) {
    const next = [row + 1];
    for (let column = 0; column < right.length; column++) {
      const replaced = (costs[column] ?? 0) + Number(left[row] !== right[column]);
      next.push(Math.min(replaced, (costs[column + 1] ?? 0) + 1, (next[column] ?? 0) + 1));
    }
    costs = next;
  }
  return costs.at(-1) ?? 0;
}

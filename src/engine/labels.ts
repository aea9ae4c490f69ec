import type { Entries } from './flow';

/** More labels than are wanted do no harm. */
export function hasLabels(labels: Entries, wanted: Entries): boolean {
  return wanted.every(([name, value]) => labels.some((label) => label[0] === name && label[1] === value));
}

import type { LoggedEvent } from '../../api/responses';
import { formatRows, printLines, statusCell } from './output';
import { paint, print } from '../terminal';

export function printEffects({ id, effects = [], moreEffects }: LoggedEvent): void {
  if (moreEffects) print(paint('Only its latest effects are shown.', 'dim'));
  printLines(
    formatRows(
      effects.map(({ type, flow, runId, message }) => [
        statusCell(type),
        flow,
        [runId, message].filter(Boolean).join(': '),
      ]),
    ),
  );
  if (effects.length === 0) print(paint(`It started and woke nothing. To see why: catchflow explain ${id}`));
}

import type { Act } from '../api/backtest';
import type { QuestionRecord } from '../ledger/questions';
import type { ActionRecord, DatastoreItem, LogEntry, RunRecord } from '../ledger/records';

/** An act as it is compared. */
export type Deed = Omit<Act, 'time'> & { time: number };
type Timeless = Omit<Act, 'time'>;

export function commandName({ packName, name }: Pick<ActionRecord, 'packName' | 'name'>): string {
  return `${packName}.${name}`;
}

export function sending(action: ActionRecord): Timeless {
  const labels = action.packLabels.map(([label, value]) => `${label}=${value}`).sort();
  const to = labels.length > 0 ? ` for ${labels.join(', ')}` : '';
  // A question's id is not the same twice.
  const input = action.secrets ? action.input.replace(/(?<=question[ :])\w+/g, '') : action.input;
  return { type: 'command', label: `sends ${commandName(action)}`, detail: `${input}${to}` };
}

export function chaining({ flow }: RunRecord): Timeless {
  return { type: 'child', label: `chains ${flow}` };
}

export function emitting({ name, payload }: LogEntry): Timeless {
  return { type: 'emit', label: `emits ${name}`, detail: payload };
}

export function storing(key: string, item: DatastoreItem | undefined): Timeless {
  const detail = item ? `${key} = ${new TextDecoder().decode(item.value)}` : key;
  return { type: 'store', label: item ? 'stores an item' : 'deletes an item', detail };
}

export function asking({ title, choices }: QuestionRecord): Timeless {
  return {
    type: 'question',
    label: 'asks a question',
    detail: choices.length > 0 ? `${title} (${choices.join(', ')})` : title,
  };
}

/** An error's line numbers move whenever the flow is edited, so they are left out. */
export function ending({ status, outcome }: RunRecord, output: string | undefined): Timeless {
  const result = outcome?.result === undefined ? '' : `: ${outcome.result}`;
  const error = status === 'failed' ? outcome?.error?.replace(/\b(line) \d+/gi, '$1 …') : undefined;
  return { type: 'end', label: `ends as ${status}${result}`, detail: error ?? output };
}

export const STILL_RUNNING: Timeless = { type: 'running', label: 'is still under way' };
export const UNFOLLOWED: Timeless = { type: 'unfollowed', label: 'cannot be followed further' };

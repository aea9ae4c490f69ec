import type { HistoryEntry, Run, RunSummary } from '../../api/responses';
import { type JsonValue, stringifyJson } from '../../template/json';
import { paint, print } from '../terminal';
import type { ApiResponse } from '../remote/api-client';
import { type Cell, formatRows, localTime, printFields, printLines, statusCell } from './output';

/** The longest type of entry. Lines that are printed one by one align by it. */
const TYPE_WIDTH = 'timeout'.length;

export function describeState({ result, error, waitingFor }: RunSummary): string {
  return error ?? result ?? waitingFor.map(({ description }) => description).join(', ');
}

export function printHeading(run: Run, exact: Map<string, JsonValue>): void {
  const { trigger } = run;
  printFields({
    Run: [run.id, 'bold'],
    Title: run.title,
    Flow: run.flow,
    Trigger: trigger && `${trigger.packName}.${trigger.name}, event ${trigger.eventId}`,
    Parent: run.parent,
    'Retry of': run.retryOf,
    'Rerun of': run.rerunOf,
    Input: valueText(exact.get('input')),
  });
  print('');
}

export function printEntries(oldestFirst: HistoryEntry[]): void {
  const rows = oldestFirst.map(({ time, type, message, step, line, eventId, childId }): Cell[] => {
    const places = [step, line && `line ${line}`, eventId && `event ${eventId}`, childId].filter(Boolean);
    const [, style] = statusCell(type);
    const text = places.length > 0 ? `${message} (${places.join(', ')})` : message;
    return [[localTime(time), 'dim'], [type.padEnd(TYPE_WIDTH), style], text];
  });
  printLines(formatRows(rows));
}

export function describeWaits({ waitingFor }: RunSummary): string {
  return waitingFor
    .map(({ description, until, actionId, questionId }) => {
      const notes = [
        actionId && `action ${actionId}`,
        questionId && `question ${questionId}`,
        until && `until ${localTime(until)}`,
      ].filter(Boolean);
      return notes.length > 0 ? `${description} (${notes.join(', ')})` : description;
    })
    .join(', ');
}

export function printState({ fields: run, exact }: ApiResponse<Run>): void {
  print('');
  printFields({
    Status: run.cleaningUp ? ['running, cleaning up after a cancel', 'yellow'] : statusCell(run.status),
    Ended: run.endedAt && localTime(run.endedAt),
    'Waiting for': describeWaits(run),
    Problem: [run.waitingFor.flatMap(({ problem }) => problem ?? []).join(' '), 'red'],
    Result: run.result,
    Error: run.error,
    'Retried as': run.retriedAs,
    'No retry': run.retriedAs === undefined ? run.notRetriable : undefined,
    Output: valueText(exact.get('output')),
    Context: valueText(exact.get('context'))?.replace(/^\{\}$/, ''),
    Temporal: run.links.find(({ rel }) => rel === 'temporal')?.href,
  });
  if (run.children.length === 0) return;
  const more = run.links.some(({ rel }) => rel === 'earlierChildren');
  print('', paint(more ? 'The latest children' : 'Children', 'bold'));
  printLines(
    formatRows(run.children.map((child) => [child.id, statusCell(child.status), describeState(child)])),
  );
}

function valueText(value: JsonValue = null): string | undefined {
  return value === null ? undefined : stringifyJson(value);
}

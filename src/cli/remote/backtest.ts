import type { Act, BacktestLine, BacktestReport, BacktestRequest, Difference } from '../../api/backtest';
import { CliError } from '../cli-error';
import { counted, paint } from '../terminal';
import { type ApiClient, jsonUpload } from './api-client';
import { localTime, printLines } from '../views/output';

const LONGEST_DETAIL = 160;

/** On a terminal it shows how far the server has come. Ending the command stops the backtest. */
export async function runBacktest(api: ApiClient, request: BacktestRequest): Promise<BacktestReport> {
  const { stderr } = process;
  const onData = (chunk: Buffer): void => {
    const [, events, done] =
      [...chunk.toString().matchAll(/^\{"progress":\{"events":(\d+),"done":([\d.e-]+)\}\}$/gm)].at(-1) ?? [];
    if (stderr.isTTY && events)
      stderr.write(
        `\r\x1b[KPlaying: ${Math.floor(100 * Number(done))}%, ${counted(Number(events), 'event')}`,
      );
  };
  try {
    const upload = { ...jsonUpload(JSON.stringify(request)), onData };
    const { bytes, type } = await api.send('POST', '/v1/backtests?progress=true', upload);
    if (!type.startsWith('application/x-ndjson')) throw api.wrongServer();
    const { report, error } = JSON.parse(
      bytes.toString().trimEnd().split('\n').at(-1) ?? '{}',
    ) as BacktestLine;
    if (report) return report;
    throw new CliError(error ?? 'The backtest ended without a report. Try again.');
  } finally {
    if (stderr.isTTY) stderr.write('\r\x1b[K');
  }
}

export function hasChanges({ runs: { changed, added, removed } }: BacktestReport): boolean {
  return changed + added + removed > 0;
}

export function printBacktest(report: BacktestReport): void {
  const { events, since, until, flows, runs, differences, unanswered, notes } = report;
  const counts = `${runs.same} the same, ${runs.changed} changed, ${runs.added} added, ${runs.removed} removed`;
  printLines([
    paint(
      `Played ${counted(events, 'event')} from ${localTime(since)} to ${localTime(until)} through ${flows.join(', ')}.`,
    ),
    paint(`Runs: ${counts}.`, hasChanges(report) ? 'yellow' : 'green'),
    ...differences.flatMap(formatDifference),
    ...unanswered.flatMap(({ flow, command, runs: count, example }) => [
      '',
      paint(
        `${counted(count, 'run')} of ${flow}: Not followed past ${command}, for which no real run has a result`,
        'bold',
      ),
      `  ${paint(example.runId, 'cyan')} ${paint(`would have sent ${cut(example.input)}`)}`,
      paint(`  To go on with a result of your choice, add --answer ${command}=RESULT`, 'dim'),
    ]),
    ...(notes.length > 0 ? ['', ...notes.map((note) => paint(note, 'dim'))] : []),
  ]);
}

function formatDifference({ flow, summary, runs, examples }: Difference): string[] {
  return [
    '',
    paint(`${counted(runs, 'run')} of ${flow}: ${summary}`, 'bold'),
    ...examples.flatMap(({ runId, title, eventId, live, draft }) => [
      `  ${paint(runId, 'cyan')}${paint(title === undefined ? '' : ` ${title}`)}${paint(eventId === undefined ? '' : ` (event ${eventId})`, 'dim')}`,
      ...formatAct('live ', live, draft),
      ...formatAct('draft', draft, live),
    ]),
  ];
}

function formatAct(side: string, act: Act | undefined, other: Act | undefined): string[] {
  if (!act) return [];
  const detail = act.detail === undefined ? '' : ` ${cut(act.detail, other?.detail)}`;
  return [`    ${paint(side, 'dim')} ${paint(localTime(act.time), 'dim')} ${paint(`${act.label}${detail}`)}`];
}

/** A long text is cut to the part where it first differs from the other. */
function cut(text: string, other = ''): string {
  if (text.length <= LONGEST_DETAIL) return text;
  let same = 0;
  while (same < text.length && text[same] === other[same]) same++;
  const start = same === text.length ? 0 : Math.max(0, same - LONGEST_DETAIL / 4);
  return `${start > 0 ? '…' : ''}${text.slice(start, start + LONGEST_DETAIL)}${start + LONGEST_DETAIL < text.length ? '…' : ''}`;
}

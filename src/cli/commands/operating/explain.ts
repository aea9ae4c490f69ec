import type { Command } from 'commander';
import type { Explanation, LoggedEvent, Reason, Unstarted, Unwoken } from '../../../api/responses';
import { CliError } from '../../cli-error';
import { type ApiClient, route } from '../../remote/api-client';
import { localTime, quoted } from '../../views/output';
import { readPages } from '../../remote/pages';
import { remoteCommand, type Session } from '../../remote/remote-command';
import { counted, paint, print, printJson, type Style } from '../../terminal';

interface ExplainOptions {
  flow?: string;
  all?: true;
}

/** Up to this many flows that start on other events are shown without --all. */
const FEW_FLOWS = 3;
const NEAREST_MISSES = 5;
/** White space that cannot be seen, or told from a plain space, and characters of no width. */
const UNSEEN = /^ +| +$| {2,}|[^\S ]|\p{Cf}/gu;

export function define(command: Command): void {
  command
    .argument('[event]', "The event's id; by default, the latest event or result")
    .option('--flow <name>', 'Only what concerns this flow')
    .option('--all', 'Also list the further misses, and every flow that starts on other events');
  const session = remoteCommand(command, 'catchflow explain', 'catchflow explain 42 --flow approval');
  command.action((id: string | undefined, options: ExplainOptions) => explain(session(), id, options));
}

async function explain(
  { api, json }: Session,
  id: string | undefined,
  { flow, all }: ExplainOptions,
): Promise<void> {
  const event =
    id === undefined ? await latestEvent(api) : (await api.get<LoggedEvent>(route`/v1/events/${id}`)).fields;
  const whole = (await api.get<Explanation>(route`/v1/events/${event.id}/explain`)).fields;
  const wanted = <Entry extends { flow: string }>(entries: Entry[]): Entry[] =>
    entries.filter((entry) => flow === undefined || entry.flow === flow);
  const lists = {
    started: wanted(whole.started),
    woke: wanted(whole.woke),
    errors: wanted(whole.errors),
    notStarted: wanted(whole.notStarted),
    notWoken: wanted(whole.notWoken),
  };
  const isEmpty = Object.values(lists).every(({ length }) => length === 0);
  if (isEmpty && flow !== undefined) {
    throw new CliError(
      `There was no flow ${quoted(flow)} when event ${event.id} came. Check the name, or send it again.`,
    );
  }
  const explanation = { ...whole, ...lists };
  if (json) {
    printJson({ eventId: event.id, ...explanation });
    return;
  }

  print(
    paint(`Event ${event.id}: ${event.event} from ${event.pack.id}, ${localTime(event.receivedAt)}`, 'bold'),
  );
  if (isEmpty) print('', 'There were no flows when it came.');
  printExplanation(explanation, all);
}

async function latestEvent(api: ApiClient): Promise<LoggedEvent> {
  const [latest] = (await readPages<LoggedEvent>(api, '/v1/events', { limit: 1 })).items;
  if (!latest) throw new CliError('No event has come yet. Send one with "catchflow send".');
  return latest;
}

function printExplanation(
  { started, woke, errors, notStarted, notWoken, truncated, masked }: Explanation,
  all?: true,
): void {
  const elsewhere = new Set(
    notStarted.filter(({ reasons }) => reasons.every(({ test }) => test === 'event')),
  );
  if (all || (elsewhere.size <= FEW_FLOWS && notWoken.length === 0)) elsewhere.clear();
  const misses = all ? notWoken : notWoken.slice(0, NEAREST_MISSES);
  const further = notWoken.length - misses.length;

  if (masked?.length)
    print(
      '',
      paint(`These secrets were masked in it before any flow saw it: ${masked.join(', ')}.`, 'yellow'),
    );

  section('Started', 'green', started.map(runLine));
  section('Woke', 'green', woke.map(runLine));
  section(
    'Errors',
    'red',
    errors.flatMap((error) => [runLine(error), detail(error)]),
  );
  section('Did not wake', 'yellow', [
    ...misses.flatMap(unwokenLines),
    ...(further > 0 ? [`And ${counted(further, 'wider miss', 'wider misses')}, which --all lists.`] : []),
  ]);
  section('Did not start', 'yellow', [
    ...notStarted.filter((flow) => !elsewhere.has(flow)).flatMap(unstartedLines),
    ...(elsewhere.size > 0
      ? [
          `${counted(elsewhere.size, 'flow')} that ${elsewhere.size === 1 ? 'starts' : 'start'} on other events. --all lists them.`,
        ]
      : []),
  ]);
  if (truncated) print('', 'There is more than these lists hold.');
}

function runLine({ flow, runId, title }: { flow: string; runId?: string; title?: string }): string {
  return [flow, runId && `run ${runId}`, title && quoted(title)].filter(Boolean).join(', ');
}

function unwokenLines(wait: Unwoken): string[] {
  return [
    runLine(wait),
    `  The catch on line ${wait.line}: ${wait.reason.message}`,
    ...comparison(wait.reason),
  ];
}

/** The two values, one above the other, where the sentence alone would hide how they differ. */
function comparison({ expected, actual }: Reason): string[] {
  if (expected === undefined || actual === undefined) return [];
  const [wanted, got] = [visible(expected), visible(actual)];
  return wanted === expected && got === actual ? [] : [`    wanted  ${wanted}`, `    got     ${got}`];
}

function visible(text: string): string {
  return text.replace(UNSEEN, (unseen) =>
    unseen.startsWith(' ')
      ? '␣'.repeat(unseen.length)
      : `<U+${(unseen.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}>`,
  );
}

function unstartedLines({ flow, reasons, readCurrentDatastore }: Unstarted): string[] {
  const caveat = readCurrentDatastore
    ? ["  This was worked out with today's datastore, which may have changed."]
    : [];
  return [flow, ...reasons.flatMap((reason) => [detail(reason), ...comparison(reason)]), ...caveat];
}

function detail({ step, message }: { step?: string; message: string }): string {
  return step ? `  Step ${step}: ${message}` : `  ${message}`;
}

function section(heading: string, style: Style, lines: string[]): void {
  if (lines.length > 0) print('', paint(heading, style), ...lines.map((line) => `  ${paint(line)}`));
}

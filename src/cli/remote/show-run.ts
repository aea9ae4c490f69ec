import { setTimeout as sleep } from 'node:timers/promises';
import type { HistoryEntry, Run } from '../../api/responses';
import { paint, print } from '../terminal';
import { type ApiResponse, type ApiClient, isOutage, route } from './api-client';
import { note, printExact } from '../views/output';
import { readPages } from './pages';
import type { Session } from './remote-command';
import { describeWaits, printEntries, printHeading, printState } from '../views/run-view';

export const DEFAULT_ENTRIES = 100;
const POLL_MS = 400;

const hasEnded = ({ status }: Run): boolean => status !== 'queued' && status !== 'running';

/** Following waits for the run's end, and sets the exit code unless it completed. */
export async function showRun(
  session: Session,
  givenId: string,
  options: { follow?: true; limit: number },
): Promise<void> {
  const { api, json } = session;
  const { follow, limit } = options;
  let run = await api.get<Run>(route`/v1/runs/${givenId}`);
  const { id } = run.fields;
  const timeline = new Timeline(api, id);
  if (!json) {
    printHeading(run.fields, run.exact);
    const { entries, hasEarlier } = await timeline.latest(limit);
    if (hasEarlier) print(paint('Earlier entries are left out. A higher --limit shows them.', 'dim'));
    printEntries(entries);
  }
  if (follow) {
    run = await followRun(api, run, json ? undefined : timeline);
    if (run.fields.status !== 'completed') process.exitCode = 1;
  }
  if (!json) {
    printState(run);
    return;
  }
  const history = await readPages(api, route`/v1/runs/${id}/history`, { limit });
  printExact(run.exact.set('history', history.exact.toReversed()));
}

async function followRun(
  api: ApiClient,
  first: ApiResponse<Run>,
  timeline?: Timeline,
): Promise<ApiResponse<Run>> {
  process.stdout.once('error', () => process.exit());
  let run = first;
  let shownWaits = '';
  let isDown = false;
  while (!hasEnded(run.fields)) {
    const waits = describeWaits(run.fields);
    if (timeline && waits && waits !== shownWaits) print(paint(`Waiting for ${waits}`, 'dim'));
    shownWaits = waits;
    await sleep(POLL_MS);
    try {
      // The run is read before its history, so the last entry of an ended run is never missed.
      const latest = await api.get<Run>(route`/v1/runs/${run.fields.id}`);
      if (timeline) printEntries(await timeline.newer());
      [run, isDown] = [latest, false];
    } catch (error) {
      if (!isOutage(error)) throw error;
      if (!isDown) note(`${api.url} does not answer. Still following; Ctrl-C stops.`);
      isDown = true;
    }
  }
  return run;
}

/**
 * Gives each entry of a growing history once. Entries have no ids and may be alike, so it goes by cursors: that of
 * a page of one entry marks the entry's place. The very first entry has none.
 */
class Timeline {
  private mark?: string;
  private isEmpty = true;

  constructor(
    private readonly api: ApiClient,
    private readonly id: string,
  ) {}

  async latest(limit: number): Promise<{ entries: HistoryEntry[]; hasEarlier: boolean }> {
    const newest = await this.read(1);
    const rest = newest.nextCursor && limit > 1 ? await this.read(limit - 1, newest.nextCursor) : undefined;
    this.mark = newest.nextCursor;
    this.isEmpty = newest.items.length === 0;
    const entries = [...newest.items, ...(rest?.items ?? [])].reverse();
    return { entries, hasEarlier: (rest ?? newest).nextCursor !== undefined };
  }

  async newer(): Promise<HistoryEntry[]> {
    const entries: HistoryEntry[] = [];
    const newest = await this.read(1);
    for (let page = newest; this.isEmpty || page.nextCursor !== this.mark;) {
      entries.push(...page.items);
      if (page.nextCursor === undefined) break;
      page = await this.read(1, page.nextCursor);
    }
    this.mark = newest.nextCursor;
    this.isEmpty = newest.items.length === 0;
    return entries.reverse();
  }

  private read(limit: number, cursor?: string): ReturnType<typeof readPages<HistoryEntry>> {
    return readPages<HistoryEntry>(this.api, route`/v1/runs/${this.id}/history`, { limit, cursor });
  }
}

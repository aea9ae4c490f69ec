import { Inject, Injectable } from '@nestjs/common';
import type { HistoryEntry, Run, RunSummary, Waiting } from '../../api/responses';
import type { RunRecord } from '../../ledger/records';
import type { HistoryEntry as StoredEntry, Waiting as StoredWaiting } from '../../engine/run';
import type { Settings } from '../../settings';
import { Store } from '../../store';
import { JsonText, type Links, path, timeResponse, withQuery, type Written } from '../http';
import { SETTINGS } from '../parts.module';
import { temporalLink } from './temporal-link';

const LATEST = { limit: 100 };

function waitingResponse({
  type,
  description,
  until,
  step,
  line,
  node,
  actionId,
  childId,
}: StoredWaiting): Waiting {
  return {
    type,
    description,
    until: until === undefined ? undefined : timeResponse(until),
    step,
    line,
    node,
    actionId,
    childId,
  };
}

/** Takes a page, which is newest first. A history reads from the top. */
export function historyResponse(entries: StoredEntry[]): HistoryEntry[] {
  return entries.toReversed().map(({ type, time, message, event, step, line, actionId, childId }) => ({
    type,
    time: timeResponse(time),
    message,
    eventId: event?.toString(),
    step,
    line,
    actionId,
    childId,
  }));
}

function commonFields(run: RunRecord): Omit<RunSummary, 'links'> {
  const { trigger } = run.seed;
  return {
    id: run.id,
    flow: run.flow,
    status: run.status,
    result: run.outcome?.result,
    error: run.outcome?.error,
    createdAt: timeResponse(run.createdAt),
    endedAt: run.endedAt === undefined ? undefined : timeResponse(run.endedAt),
    trigger: trigger && { eventId: String(trigger.position), packName: trigger.packName, name: trigger.name },
    parent: run.ancestors?.at(-1)?.id,
    waitingFor: run.waitingFor.map(waitingResponse),
  };
}

export function runSummary(run: RunRecord, links: Links): RunSummary {
  return { ...commonFields(run), links: [links.to(path`/v1/runs/${run.id}`, 'self')] };
}

@Injectable()
export class RunResponses {
  constructor(
    private readonly store: Store,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** The rest is read after `run`, so it is never behind the status: an ended run has its output and last entry. */
  async whole(run: RunRecord, links: Links): Promise<Written<Run>> {
    const { runs } = this.store;
    const [input, output, history, children] = await Promise.all([
      runs.getValue(run.id, 'input'),
      runs.getValue(run.id, 'output'),
      runs.history(run.id, LATEST),
      runs.list({ parent: run.id }, LATEST),
    ]);
    const self = path`/v1/runs/${run.id}`;
    const all = [
      ...links.around(self, '/v1/runs', '#/run'),
      links.to(path`/v1/audit/flows/${run.id}`, 'audit'),
      links.to(`${self}/source`, 'source'),
    ];
    const temporal = temporalLink(run, this.settings, Date.now());
    if (temporal) all.push(temporal);
    if (history.next !== undefined) {
      all.push(links.to(withQuery(`${self}/history`, { ...LATEST, cursor: history.next }), 'earlierHistory'));
    }
    if (children.next !== undefined) {
      all.push(
        links.to(
          withQuery('/v1/runs', { parent: run.id, ...LATEST, cursor: children.next }),
          'earlierChildren',
        ),
      );
    }
    return {
      ...commonFields(run),
      concurrencyKey: run.key,
      input: input === undefined ? undefined : new JsonText(input),
      output: output === undefined ? undefined : new JsonText(output),
      context: new Map(run.context),
      history: historyResponse(history.items),
      children: children.items.toReversed().map((child) => runSummary(child, links)),
      links: all,
    };
  }
}

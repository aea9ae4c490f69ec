import { Inject, Injectable } from '@nestjs/common';
import type { HistoryEntry, Run, RunSummary, Waiting } from '../../api/responses';
import { currentTime } from '../../clock';
import type { HistoryEntry as StoredEntry, Waiting as StoredWaiting } from '../../engine/run';
import type { RunRecord, WaitRecord } from '../../ledger/records';
import { whyNotRetry } from '../../rules/control';
import { RunService } from '../../service';
import type { Settings } from '../../settings';
import { Store } from '../../store';
import { JsonText, type Links, path, timeResponse, withQuery, type Written } from '../http';
import { SETTINGS } from '../parts.module';
import { contextResponse } from './context-response';
import { temporalLink } from './temporal-link';
import { type ProblemOf, waitProblems } from './wait-problems';

const LATEST = { limit: 100 };

function waitingResponse(waiting: StoredWaiting, problem: string | undefined): Waiting {
  const { type, description, until, step, line, node, pass, actionId, childId, questionId } = waiting;
  const place = { step, line, node, pass, actionId, childId, questionId };
  return { type, description, problem, until: timeResponse(until), ...place };
}

/** Takes a page, which is newest first. A history reads from the top. */
export function historyResponse(entries: StoredEntry[]): HistoryEntry[] {
  return entries.toReversed().map(({ type, time, message, event, step, line, pass, actionId, childId }) => ({
    type,
    time: timeResponse(time),
    message,
    eventId: event?.toString(),
    step,
    line,
    pass,
    actionId,
    childId,
  }));
}

function runSummary(run: RunRecord, links: Links, problemOf: ProblemOf): RunSummary {
  const { trigger } = run.seed;
  return {
    id: run.id,
    flow: run.flow,
    title: run.title,
    status: run.status,
    cleaningUp: !run.outcome && run.cancel?.cleanUpBy !== undefined ? true : undefined,
    result: run.outcome?.result,
    error: run.outcome?.error,
    createdAt: timeResponse(run.createdAt),
    endedAt: timeResponse(run.endedAt),
    trigger: trigger && { eventId: String(trigger.position), packName: trigger.packName, name: trigger.name },
    parent: run.ancestors?.at(-1)?.id,
    retryOf: run.retryOf,
    retriedAs: run.retriedAs,
    rerunOf: run.rerunOf,
    waitingFor: run.waitingFor.map((waiting) => waitingResponse(waiting, problemOf(run, waiting))),
    links: [links.to(path`/v1/runs/${run.id}`, 'self')],
  };
}

@Injectable()
export class RunResponses {
  constructor(
    private readonly store: Store,
    private readonly service: RunService,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async summaries(runs: RunRecord[], links: Links): Promise<RunSummary[]> {
    const problemOf = await waitProblems(this.store, runs, await this.catchesOf(runs));
    return runs.map((run) => runSummary(run, links, problemOf));
  }

  /** The rest is read after `run`, so it is never behind the status: an ended run has its output and last entry. */
  async whole(run: RunRecord, links: Links): Promise<Written<Run>> {
    const { runs } = this.store;
    const [input, output, history, children, catches, context] = await Promise.all([
      runs.getValue(run.id, 'input'),
      runs.getValue(run.id, 'output'),
      runs.history(run.id, LATEST),
      runs.list({ parent: run.id }, LATEST),
      this.catchesOf([run]),
      contextResponse(this.service, run, run.context),
    ]);
    return {
      ...runSummary(run, links, await waitProblems(this.store, [run], catches)),
      concurrencyKey: run.key,
      notRetriable: run.status === 'failed' ? whyNotRetry(run) : undefined,
      input: input === undefined ? undefined : new JsonText(input),
      output: output === undefined ? undefined : new JsonText(output),
      context,
      catches: catches.map(({ line, pattern: { packName, name }, match }) => ({
        line,
        packName,
        name,
        match,
      })),
      history: historyResponse(history.items),
      children: await this.summaries(children.items.toReversed(), links),
      links: this.linksOf(run, links, { history: history.next, children: children.next }),
    };
  }

  private catchesOf(runs: RunRecord[]): Promise<WaitRecord[]> {
    const catching = runs.filter(({ waitingFor }) => waitingFor.some(({ type }) => type === 'event'));
    return this.store.runs.waits(catching.map(({ id }) => id));
  }

  private linksOf(
    run: RunRecord,
    links: Links,
    cursors: { history?: number; children?: number },
  ): Run['links'] {
    const self = path`/v1/runs/${run.id}`;
    const all = [
      ...links.around(self, '/v1/runs', '#/run'),
      links.to(path`/v1/audit/flows/${run.id}`, 'audit'),
      links.to(`${self}/source`, 'source'),
    ];
    const temporal = temporalLink(run, this.settings, currentTime());
    if (temporal) all.push(temporal);
    if (cursors.history !== undefined) {
      all.push(
        links.to(withQuery(`${self}/history`, { ...LATEST, cursor: cursors.history }), 'earlierHistory'),
      );
    }
    if (cursors.children !== undefined) {
      const query = { parent: run.id, ...LATEST, cursor: cursors.children };
      all.push(links.to(withQuery('/v1/runs', query), 'earlierChildren'));
    }
    return all;
  }
}

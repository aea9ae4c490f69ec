import type { BacktestProgress, BacktestReport } from '../api/backtest';
import type { Flow } from '../engine/flow';
import type { History } from '../ledger/history';
import type { LogEntry } from '../ledger/records';
import type { Limits } from '../rules/environment';
import { CATCHFLOW } from '../rules/events/own-events';
import { itemValue } from '../rules/rendering/values';
import type { TemplateLimits, Value } from '../template';
import { Comparison } from './comparison';
import { Past } from './past';
import { Replay, type Tally } from './replay';
import { saveAsTest, type Saving } from './saving';
import { flowsToPlay, topicsOf } from './scope';

/** Plain data, so that it can be handed to another thread. Times are milliseconds since the epoch. */
export interface BacktestPlan {
  drafts: Flow[];
  /** All the server's flows. */
  live: Flow[];
  since: number;
  until: number;
  /** By `Pack.Command`, the result for a command that no real run has sent. */
  answers: [command: string, result: string][];
  limits: Limits;
  templateLimits?: TemplateLimits;
  save?: Saving;
}

/** Plays the past through the live flows and through the drafts, side by side, and reports where they part. */
export async function backtest(
  plan: BacktestPlan,
  history: History,
  onProgress?: (progress: BacktestProgress) => void,
): Promise<BacktestReport> {
  const { since, until, drafts } = plan;
  const played = flowsToPlay(drafts, plan.live);
  const live = plan.live.filter(({ name }) => played.has(name));
  const draft = [...new Map([...live, ...drafts].map((flow) => [flow.name, flow])).values()];
  const past = new Past(history, topicsOf([...live, ...drafts]), [...live, ...drafts], plan);
  const comparison = new Comparison();
  const items = new Map<string, Promise<Value | undefined>>();
  const loadItem = (key: string): Promise<Value | undefined> => {
    const item = items.get(key) ?? history.item(key).then((found) => found && itemValue(found));
    items.set(key, item);
    return item;
  };
  const batching = new Set(
    [...live, ...drafts].flatMap((flow) => (flow.kind === 'script' && flow.batch ? flow.name : [])),
  );
  const options = {
    ...plan,
    batching,
    past,
    comparison,
    loadItem,
    answers: new Map(plan.answers),
    recorded: plan.save?.runId,
  };
  const sides = { live: new Replay('live', live, options), draft: new Replay('draft', draft, options) };

  let [events, rounds] = [0, 0];
  const { unlikeReal, cast } = sides.live;
  const release = (playedUntil: number): void => {
    for (const real of past.release(playedUntil)) if (!cast.claimed.has(real)) unlikeReal.add(real.run.id);
  };
  for (let isLast = false; !isLast;) {
    const next = await past.next();
    ({ isLast } = next);
    if (next.until < since) continue;
    const happenings = next.happenings.filter(({ entry }) => !entry || isFromOutside(entry, played));
    await sides.live.play(happenings, next.until);
    await sides.draft.play(happenings, next.until);
    events += happenings.filter(({ entry }) => entry).length;
    if (past.isCrowded || ++rounds % 16 === 0) {
      release(next.until);
      comparison.closeLoners(false);
    }
    onProgress?.({ events, done: (next.until - since) / Math.max(1, until - since) });
  }
  release(Infinity);
  const test = plan.save && (await saveAsTest(plan, plan.save, [sides.draft, sides.live], draft, loadItem));
  sides.live.finish();
  sides.draft.finish();
  comparison.closeLoners(true);

  return {
    since: new Date(since).toISOString(),
    until: new Date(until).toISOString(),
    flows: [...played],
    events,
    runs: comparison.runs,
    differences: comparison.differences,
    unanswered: [...sides.draft.unanswered.values()].sort((a, b) => b.runs - a.runs),
    unlikeReal: unlikeReal.count,
    notes: notesOn(plan, [...items.keys()], sides.draft.otherInputs, unlikeReal),
    test,
  };
}

/** What the played flows caused is left to the simulator to cause again, or not. */
function isFromOutside({ lineage, onlyFor, answers }: LogEntry, played: Set<string>): boolean {
  if (onlyFor !== undefined) return answers !== undefined && played.has(onlyFor);
  return !played.has(lineage?.flows.at(-1) ?? '');
}

function notesOn(
  { drafts, live }: BacktestPlan,
  items: string[],
  otherInput: number,
  unlikeReal: Tally,
): string[] {
  const ownEvents = (flows: Flow[]): string[] =>
    topicsOf(flows).flatMap(({ packName, name }) =>
      packName === CATCHFLOW.name && name !== 'Answered' ? [name] : [],
    );
  const unlogged = ownEvents(drafts).filter((name) => !ownEvents(live).includes(name));
  const keys = items.slice(0, 5).map((key) => JSON.stringify(key));
  const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;
  return [
    items.length > 0 &&
      `The datastore's past is not kept, so today's items were used: ${keys.join(', ')}${items.length > keys.length ? ', …' : ''}.`,
    otherInput > 0 &&
      `${count(otherInput, 'command')} of the draft got the real result although the input was not the real one.`,
    unlikeReal.count > 0 &&
      `For ${count(unlikeReal.count, 'run')}, such as ${unlikeReal.examples.join(', ')}, the live version does not do what really happened. It or the datastore may have changed since, or the flow was paused or held up.`,
    unlogged.length > 0 &&
      `${unlogged.join(' and ')} is logged only while a flow names it, so it was played only for the flows listed here.`,
  ].filter((note) => note !== false);
}

import type { Act, BacktestReport, Difference, DifferenceExample } from '../api/backtest';
import { shorten } from '../engine/context';
import type { Deed } from './acts';

export type Side = 'live' | 'draft';
export type RunFacts = Omit<DifferenceExample, 'live' | 'draft'> & {
  flow: string;
  /** If the other side has this run at all, it starts it at the same time. */
  isPunctual: boolean;
};

const EXAMPLES = 3;
const MOST_GROUPS = 200;
const LONGEST_DETAIL = 2000;

interface Track {
  /** What it has done that the other side has yet to match. */
  ahead: Deed[];
  matched: number;
  hasEnded: boolean;
}

interface Parting {
  kind: Difference['kind'];
  live?: Deed;
  draft?: Deed;
}

interface Pair {
  facts: RunFacts;
  live?: Track;
  draft?: Track;
  parting?: Parting;
}

/** Compares each run's acts under the two versions as they come, and keeps only what has yet to be matched. */
export class Comparison {
  readonly runs: BacktestReport['runs'] = { same: 0, changed: 0, added: 0, removed: 0 };
  private readonly pairs = new Map<string, Pair>();
  private readonly groups = new Map<string, Difference>();

  get differences(): Difference[] {
    return [...this.groups.values()].sort((a, b) => b.runs - a.runs);
  }

  has(side: Side, runId: string): boolean {
    return this.pairs.get(runId)?.[side] !== undefined;
  }

  begin(side: Side, facts: RunFacts): void {
    const pair = this.pairs.get(facts.runId) ?? { facts };
    pair[side] = { ahead: [], matched: 0, hasEnded: false };
    this.pairs.set(facts.runId, pair);
  }

  /** `isLast` ends that side's run. */
  add(side: Side, runId: string, deed: Deed, isLast = false): void {
    const pair = this.pairs.get(runId);
    const track = pair?.[side];
    if (!pair || !track || track.hasEnded) return;
    track.hasEnded = isLast;
    if (!pair.parting || pair.parting.kind === 'timing') track.ahead.push(deed);
    match(pair);
    if (pair.live?.hasEnded && pair.draft?.hasEnded) this.close(pair);
  }

  /** Counts the ended runs that only one side has. Until `isOver`, the other may yet start one that is not punctual. */
  closeLoners(isOver: boolean): void {
    for (const pair of this.pairs.values()) {
      const { live, draft, facts } = pair;
      const isSettled = facts.isPunctual && !(live && draft) && (live ?? draft)?.hasEnded;
      if (isOver || isSettled) this.close(pair);
    }
  }

  private close({ facts: { flow, isPunctual: _, ...facts }, live, draft, parting }: Pair): void {
    this.pairs.delete(facts.runId);
    this.runs[!live ? 'added' : !draft ? 'removed' : parting ? 'changed' : 'same']++;
    const difference: Parting | undefined =
      live && draft
        ? parting
        : { kind: live ? 'removed' : 'added', live: live?.ahead[0], draft: draft?.ahead[0] };
    if (!difference) return;
    const { kind } = difference;
    const exact = summaryOf(difference);
    const isNew = !this.groups.has(`${flow} ${exact}`);
    const summary = isNew && this.groups.size >= MOST_GROUPS ? `Other differences of ${kind}` : exact;
    const group = this.groups.get(`${flow} ${summary}`) ?? { kind, flow, summary, runs: 0, examples: [] };
    this.groups.set(`${flow} ${summary}`, group);
    if (++group.runs <= EXAMPLES)
      group.examples.push({ ...facts, live: actOf(difference.live), draft: actOf(difference.draft) });
  }
}

/** A difference of timing counts only until one of substance is found. */
function match(pair: Pair): void {
  const { live, draft } = pair;
  if (!live || !draft) return;
  for (;;) {
    const [left, right] = [live.ahead[live.matched], draft.ahead[draft.matched]];
    if (!left || !right) break;
    const kind = kindOf(left, right);
    if (kind && (kind !== 'timing' || !pair.parting)) pair.parting = { kind, live: left, draft: right };
    const hasParted = kind !== undefined && kind !== 'timing';
    for (const track of [live, draft]) {
      if (++track.matched === track.ahead.length || hasParted)
        Object.assign(track, { ahead: [], matched: 0 });
    }
  }
}

function kindOf(live: Deed, draft: Deed): Difference['kind'] | undefined {
  if (live.label === draft.label && live.detail === draft.detail)
    return live.time === draft.time ? undefined : 'timing';
  if (live.type === 'end' && draft.type === 'end') return 'outcome';
  return live.label === draft.label ? 'input' : 'course';
}

function summaryOf({ kind, live, draft }: Parting): string {
  if (!live || !draft) return kind === 'added' ? 'Newly starts' : 'No longer starts';
  const does = draft.label.replace(/^./, (first) => first.toUpperCase());
  if (kind === 'timing') return `${does} ${draft.time < live.time ? 'earlier' : 'later'}`;
  if (live.label !== draft.label) return `${does}, where the live version ${live.label}`;
  const what = draft.type === 'command' ? 'input' : draft.type === 'end' ? 'output or error' : 'content';
  return `${does}, with another ${what}`;
}

function actOf(deed: Deed | undefined): Act | undefined {
  const detail = deed?.detail && shorten(deed.detail, LONGEST_DETAIL);
  return deed && { ...deed, detail, time: new Date(deed.time).toISOString() };
}

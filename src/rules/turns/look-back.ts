import { shorten } from '../../engine/context';
import type { Found, Question, Reply } from '../../engine/effects';
import type { LogPage, Topic } from '../../ledger/ledger';
import { isAfter, later, momentOf, type Moment } from '../../engine/moment';
import type { RunRecord, WaitRecord } from '../../ledger/records';
import { topicKey } from '../flow-index';
import { textAt, waitKey } from '../events/match';
import { rendering } from '../rendering/rendering';
import type { RunValues } from '../rendering/variables';
import { tryWait } from '../events/waits';
import type { RuleEnvironment } from '../environment';

const MOST_STRETCHES = 16;
const LONGEST_REMEMBERED_KEY = 1000;

type Stretch = NonNullable<RunRecord['searched']>[number];

/**
 * A run's waits during one turn. The turn holds the log's lock, so no event falls between looking back and being
 * put on the index. Only the waits still open at its end are written.
 */
export class LookBack {
  private readonly changed = new Map<number, WaitRecord>();
  private readonly unwritten = new Set<number>();
  private readonly pages = new Map<string, LogPage & { from: Moment }>();

  constructor(
    private readonly env: RuleEnvironment,
    private readonly run: RunRecord,
    private readonly values: RunValues,
  ) {}

  async listen({ wait, from, until, pattern, scope, line }: Question<'listen'>): Promise<Reply<'listen'>> {
    const match = await rendering(this.env, this.values.variables(scope), (renderer) =>
      renderer.match(pattern.match),
    );
    const record = { runId: this.run.id, flow: this.run.flow, wait, line, pattern, match, scope, from };
    this.unwritten.add(wait);
    const shown = pattern.match && match.map(([path, text]): [string, string] => [path, shorten(text, 120)]);
    return { ...(await this.look(record, until)), match: shown };
  }

  async search({ wait, from, until }: Question<'search'>): Promise<Found> {
    const record = this.changed.get(wait) ?? (await this.env.ledger.waits.get(this.run.id, wait));
    if (!record) throw new Error(`Run ${this.run.id} has no wait ${wait}.`);
    return this.look({ ...record, from, key: undefined }, until);
  }

  async unlisten(wait: number): Promise<void> {
    this.changed.delete(wait);
    if (!this.unwritten.delete(wait)) await this.env.ledger.waits.remove(this.run.id, wait);
  }

  async flush(): Promise<void> {
    for (const record of this.changed.values()) await this.env.ledger.waits.put(record);
  }

  private async look(record: WaitRecord, until: Moment | undefined): Promise<Found> {
    this.changed.set(record.wait, record);
    const key = waitKey(record.pattern, record.match);
    const barren = this.barrenStretch(key, record.from);
    const { entries, last } = await this.page(record.pattern, later(record.from, barren.to));
    let isBarren = record.match.length > 0;
    for (const entry of entries) {
      if (until && isAfter(entry, until)) return {};
      // Whatever else a wait tests may come out differently next time, but not its `match`.
      isBarren &&= record.match.some(([path, text]) => textAt(entry, path) !== text);
      if (isBarren) {
        barren.to = momentOf(entry);
        this.remember(barren);
        continue;
      }
      const found = await tryWait(this.env, this.values, record, entry);
      if (!found) continue;
      this.values.remember(entry);
      return { found };
    }
    const end = entries.at(-1);
    if (!last && end) return { searchedTo: momentOf(end) };
    if (!until) record.key = key;
    return {};
  }

  /**
   * What earlier waits have shown to hold no event for this key, from `from` on. A loop whose catch keeps losing to a
   * command never moves its cursor, and would otherwise search the same events at every lap.
   */
  private barrenStretch(key: string, from: Moment): Stretch {
    const known = this.run.searched?.find((stretch) => stretch.key === key);
    return known && isNoLater(known.from, from) && isNoLater(from, known.to)
      ? known
      : { key, from, to: from };
  }

  private remember(stretch: Stretch): void {
    const { searched = [] } = this.run;
    if (searched[0] === stretch || stretch.key.length > LONGEST_REMEMBERED_KEY) return;
    this.run.searched = [stretch, ...searched.filter(({ key }) => key !== stretch.key)].slice(
      0,
      MOST_STRETCHES,
    );
  }

  /** A loop reads one page for many events. A turn ends once it has logged something that a wait can see, so a page stays true. */
  private async page(topic: Topic, from: Moment): Promise<LogPage> {
    const known = this.pages.get(topicKey(topic));
    if (known && isNoLater(known.from, from)) {
      const entries = known.entries.filter((entry) => isAfter(entry, from));
      if (entries.length > 0 || known.last) return { entries, last: known.last };
    }
    const page = await this.env.ledger.log.read(topic, from);
    this.pages.set(topicKey(topic), { ...page, from });
    return page;
  }
}

function isNoLater(a: Moment, b: Moment): boolean {
  return a.position <= b.position && a.time <= b.time;
}

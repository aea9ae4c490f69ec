import { shorten } from '../../engine/context';
import type { Found, Question, Reply } from '../../engine/effects';
import type { LogPage, Topic } from '../../ledger/ledger';
import { isAfter, momentOf, type Moment } from '../../engine/moment';
import type { RunRecord, WaitRecord } from '../../ledger/records';
import { topicKey } from '../flow-index';
import { waitKey } from '../events/match';
import { rendering } from '../rendering/rendering';
import type { RunValues } from '../rendering/variables';
import { tryWait } from '../events/waits';
import type { RuleEnvironment } from '../environment';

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
    const { entries, last } = await this.page(record.pattern, record.from);
    for (const entry of entries) {
      if (until && isAfter(entry, until)) return {};
      const found = await tryWait(this.env, this.values, record, entry);
      if (!found) continue;
      this.values.remember(entry);
      return { found };
    }
    const end = entries.at(-1);
    if (!last && end) return { searchedTo: momentOf(end) };
    if (!until) record.key = waitKey(record.pattern, record.match);
    return {};
  }

  /** A loop reads one page for many events. A turn logs nothing that a wait can see, so a page stays true. */
  private async page(topic: Topic, from: Moment): Promise<LogPage> {
    const known = this.pages.get(topicKey(topic));
    if (known && known.from.position <= from.position && known.from.time <= from.time) {
      const entries = known.entries.filter((entry) => isAfter(entry, from));
      if (entries.length > 0 || known.last) return { entries, last: known.last };
    }
    const page = await this.env.ledger.log.read(topic, from);
    this.pages.set(topicKey(topic), { ...page, from });
    return page;
  }
}

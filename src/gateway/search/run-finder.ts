import { Injectable } from '@nestjs/common';
import type { RunFilter } from '../../api/operating';
import { RUN_STATUSES } from '../../api/run-statuses';
import type { RunRecord } from '../../ledger/records';
import { type Page, Store } from '../../store';
import type { PageRequest } from '../../store/readers/page';
import { Problem } from '../http';
import { Indexer } from './indexer';
import { idTerm, SHORT_ID_LENGTH, termsFor } from './terms';

const MOST_NAMESAKES = 5;

const timeOf = (text: string | undefined): number | undefined =>
  text === undefined ? undefined : Date.parse(text);

@Injectable()
export class RunFinder {
  constructor(
    private readonly store: Store,
    private readonly indexer: Indexer,
  ) {}

  /** By its id, or by the short form that the console shows. Throws unless that names exactly one run. */
  async get(id: string): Promise<RunRecord> {
    const run = await this.store.runs.get(id);
    if (run) return run;
    if (id.length !== SHORT_ID_LENGTH) throw Problem.unknown('run', id);
    await this.indexer.catchUp();
    const { items } = await this.store.operating.search.find(
      { anyOf: [[idTerm(id)]], statuses: RUN_STATUSES, order: 'created' },
      { limit: MOST_NAMESAKES },
    );
    const [first, second] = items;
    if (!first) throw Problem.unknown('run', id);
    if (!second) return first;
    const ids = items.map((namesake) => namesake.id).join(', ');
    throw new Problem(409, 'conflict', `Several runs' ids end in ${id}: ${ids}. Give a whole one.`);
  }

  async list(filter: RunFilter, page: PageRequest): Promise<Page<RunRecord> & { incomplete?: true }> {
    const { q, cause, from, to, status, order = 'created' } = filter;
    const needsIndex = order === 'ended' || [q, cause, from, to].some((value) => value !== undefined);
    if (!needsIndex) return this.store.runs.list(filter, page);

    const isComplete = await this.indexer.catchUp();
    const statuses = status === undefined ? RUN_STATUSES : [status];
    const query = { anyOf: termsFor(filter), statuses, order, from: timeOf(from), to: timeOf(to) };
    return {
      ...(await this.store.operating.search.find(query, page)),
      incomplete: isComplete ? undefined : true,
    };
  }
}

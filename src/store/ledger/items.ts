import type { Items } from '../../ledger/items';
import type { LogTransaction } from './transaction';

export class SqlItems implements Items {
  constructor(readonly transaction: LogTransaction) {}
}

import type { Questions } from '../../ledger/questions';
import type { LogTransaction } from './transaction';

export class SqlQuestions implements Questions {
  constructor(readonly transaction: LogTransaction) {}
}

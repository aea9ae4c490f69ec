import type { Admission } from '../../ledger/admission';
import type { LogTransaction } from './transaction';

export class SqlAdmission implements Admission {
  constructor(readonly transaction: LogTransaction) {}
}

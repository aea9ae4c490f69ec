import type { Admission } from '../ledger/admission';
import type { MemoryLedger } from './memory-ledger';

export class MemoryAdmission implements Admission {
  constructor(readonly ledger: MemoryLedger) {}
}

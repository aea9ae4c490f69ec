import type { Questions } from '../ledger/questions';
import type { MemoryLedger } from './memory-ledger';

export class MemoryQuestions implements Questions {
  constructor(readonly ledger: MemoryLedger) {}
}

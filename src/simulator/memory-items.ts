import type { Items } from '../ledger/items';
import type { MemoryLedger } from './memory-ledger';

export class MemoryItems implements Items {
  constructor(readonly ledger: MemoryLedger) {}
}

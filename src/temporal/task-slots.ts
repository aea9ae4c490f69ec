import { EventEmitter, once } from 'node:events';
import type {
  CustomSlotSupplier,
  SlotMarkUsedContext,
  SlotPermit,
  SlotReleaseContext,
  WorkflowSlotInfo,
} from '@temporalio/worker';

const MOST_TASKS = 40;
const LEAST_TASKS = 2;
/** A task gets 10 s, and the SDK starts to renew it at 8 s. */
const OVERDUE_MS = 8000;

/**
 * Decides how many workflow tasks a worker takes on at once. On a starved machine a fixed number would all time out
 * together, and be redone for ever. So the number halves when a task is overdue, and creeps up while none is.
 */
export class TaskSlots implements CustomSlotSupplier<WorkflowSlotInfo> {
  readonly type = 'custom';
  private limit = MOST_TASKS;
  /** When each task began. A slot that is only reserved belongs to an idle poll. */
  private readonly tasks = new Map<SlotPermit, number>();
  private readonly releases = new EventEmitter().setMaxListeners(0);

  async reserveSlot(_context: unknown, signal: AbortSignal): Promise<SlotPermit> {
    while (this.tasks.size >= this.limit) {
      // The SDK logs any error but the signal's own.
      await once(this.releases, 'release', { signal }).catch(() => signal.throwIfAborted());
    }
    return {};
  }

  tryReserveSlot(): SlotPermit | null {
    return this.tasks.size < this.limit ? {} : null;
  }

  markSlotUsed({ permit }: Pick<SlotMarkUsedContext<WorkflowSlotInfo>, 'permit'>): void {
    this.tasks.set(permit, performance.now());
  }

  releaseSlot({ permit }: Pick<SlotReleaseContext<WorkflowSlotInfo>, 'permit'>): void {
    const began = this.tasks.get(permit);
    if (began === undefined) return;
    this.tasks.delete(permit);
    const overdue = performance.now() - began > OVERDUE_MS;
    this.limit = overdue
      ? Math.max(LEAST_TASKS, this.limit / 2)
      : Math.min(MOST_TASKS, this.limit + 1 / Math.sqrt(this.limit));
    this.releases.emit('release');
  }
}

import { Ban, type LucideIcon, Repeat, StepForward } from 'lucide-react';
import type { BulkAction } from '../../api/operating';
import type { Filters } from './run-filters';

interface Wording {
  icon: LucideIcon;
  verb: string;
  /** What happens to the runs that it applies to. */
  effect: string;
}

export const BULK_ACTIONS: Record<BulkAction['action'], Wording> = {
  cancel: {
    icon: Ban,
    verb: 'Cancel',
    effect: 'Each live run is cancelled, with its children. It cannot be resumed.',
  },
  retry: {
    icon: StepForward,
    verb: 'Retry',
    effect: 'Each failed run that can be retried goes on from its failure. No earlier command is sent again.',
  },
  rerun: {
    icon: Repeat,
    verb: 'Rerun',
    effect: 'Each run begins again on the live version of its flow, and sends all its commands again.',
  },
};

export const countRuns = (count: number): string =>
  `${count.toLocaleString()} ${count === 1 ? 'run' : 'runs'}`;

export function filterTags(filters: Filters): string[] {
  const tags = Object.entries(filters).flatMap(([name, value]) => (value ? [`${name}=${value}`] : []));
  return tags.length > 0 ? tags : ['every run of every flow'];
}

import type { Link } from '../../api/responses';
import type { RunRecord } from '../../ledger/records';
import type { Settings } from '../../settings';
import { path } from '../http';

type TemporalSettings = Pick<Settings, 'temporalUiUrl' | 'temporalNamespace' | 'temporalRetention'>;

/** The run's page in the Temporal Web UI: from its first turn, which shows that it has a workflow, until that is forgotten. */
export function temporalLink(
  { id, turns, endedAt }: Pick<RunRecord, 'id' | 'turns' | 'endedAt'>,
  { temporalUiUrl, temporalNamespace, temporalRetention }: TemporalSettings,
  now: number,
): Link | undefined {
  const isKept = turns > 0 && (endedAt === undefined || now < endedAt + temporalRetention);
  if (!isKept || temporalUiUrl === undefined) return undefined;
  return { href: temporalUiUrl + path`/namespaces/${temporalNamespace}/workflows/${id}`, rel: 'temporal' };
}

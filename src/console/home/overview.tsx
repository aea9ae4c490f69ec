import type { UseQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Overview, Period } from '../../api/operating';
import { RELAXED, useApi } from '../api/queries';
import { useUrlQuery, withQuery } from '../navigation';

const PERIODS: Period[] = ['hour', 'day', 'week', 'month'];

function usePeriod(): Period {
  const asked = useUrlQuery().get('period');
  return PERIODS.find((period) => period === asked) ?? 'day';
}

/** The overview of the period that the address names. */
export function useOverview(flow?: string): UseQueryResult<Overview> {
  return useApi(withQuery('/v1/overview', { period: usePeriod(), flow }), { every: RELAXED, keep: true });
}

export function PeriodTabs(): ReactNode {
  const { href } = useUrlQuery();
  const shown = usePeriod();
  return (
    <div className="tabs" role="group" aria-label="Period">
      {PERIODS.map((period) => (
        <Link key={period} href={href({ period })} aria-current={period === shown || undefined} replace>
          {period}
        </Link>
      ))}
    </div>
  );
}

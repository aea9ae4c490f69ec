import type { Me, Right } from '../../api/operating';
import { withQuery } from '../navigation';
import { useApi } from './queries';

/** Rights change seldom, and the server checks each request anyway. */
const SELDOM = 60_000;

export function useCaller(flow?: string): Me | undefined {
  return useApi<Me>(withQuery('/v1/me', { flow }), { every: SELDOM }).data;
}

/** Whether the user has a right: none, until the server has said. A policy may grant `start` and `pause` by flow. */
export function useMay(flow?: string): (right: Right) => boolean {
  const caller = useCaller(flow);
  return (right) => caller?.may.includes(right) ?? false;
}

import type { TurnReply, TurnRequest } from '../src/engine/turn';
import type { Router } from '../src/routing';

export type TakeTurn = (request: TurnRequest) => Promise<TurnReply>;

/** Temporal calls `default` for an activity of any name, which lets a turn be named after the command that it sends. */
export function createActivities(router: Pick<Router, 'takeTurn'>): { default: TakeTurn } {
  return { default: (request) => router.takeTurn(request) };
}

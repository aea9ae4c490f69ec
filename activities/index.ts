import type { TurnReply, TurnRequest } from '../src/engine/turn';
import type { Router } from '../src/routing';

/** Both take a run's turn. The name tells the reader of a history whether the turn began by sending something. */
export interface Activities {
  dispatchCommand(request: TurnRequest): Promise<TurnReply>;
  advance(request: TurnRequest): Promise<TurnReply>;
}

export function createActivities(router: Pick<Router, 'takeTurn'>): Activities {
  const takeTurn = (request: TurnRequest): Promise<TurnReply> => router.takeTurn(request);
  return { dispatchCommand: takeTurn, advance: takeTurn };
}

import type { Right, Role } from '../../api/operating';

// What a named token may do. A route that is in none of these lists is for admins alone, and so is every new one.

/** Flyte's clients begin at the root, and everyone may ask who they are. */
const EVERY_ROLE = ['GET /', 'GET /v1', 'GET /health', 'GET /v1/me'];

const VIEWER = [
  'GET /metrics',
  'GET /swagger',
  'GET /v1/swagger',
  'GET /v1/schemas/flow',
  'GET /v1/schemas/flow-test',
  'GET /v1/schemas/packs',
  'GET /v1/packs',
  'GET /v1/packs/:packId',
  'GET /v1/queues',
  'GET /v1/queues/:packName',
  'GET /v1/taken-actions',
  'GET /v1/actions/:actionId',
  'GET /v1/flows',
  'GET /v1/flows/:flowName',
  'GET /v1/flows/:flowName/source',
  'GET /v1/flows/:flowName/versions',
  'GET /v1/flows/:flowName/versions/:version',
  'GET /v1/datastore',
  'GET /v1/datastore/:key',
  'GET /v1/runs',
  'GET /v1/runs/:runId',
  'GET /v1/runs/:runId/history',
  'GET /v1/runs/:runId/source',
  'GET /v1/run-counts',
  'GET /v1/bulk-actions',
  'GET /v1/bulk-actions/:bulkId',
  'GET /v1/questions',
  'GET /v1/questions/:questionId',
  'GET /v1/overview',
  'GET /v1/activity',
  'GET /v1/events',
  'GET /v1/events/:eventId',
  'GET /v1/events/:eventId/explain',
  'GET /v1/audit/flows',
  'GET /v1/audit/flows/:correlationId',
  'POST /v1/flows?dryRun',
  'POST /v1/flow-graph',
  'POST /v1/backtests',
  'POST /v1/events/:eventId/render',
];

const OPERATOR = [
  'POST /v1/flows/:flowName/runs',
  'POST /v1/flows/:flowName/pause',
  'POST /v1/flows/:flowName/resume',
  'POST /v1/runs/:runId/cancel',
  'POST /v1/runs/:runId/retry',
  'POST /v1/runs/:runId/rerun',
  'POST /v1/runs/bulk',
  'POST /v1/bulk-actions/:bulkId/stop',
  'POST /v1/actions/:actionId/answer',
  'POST /v1/questions/:questionId/answer',
  'POST /v1/packs/:packId/events',
  'POST /v1/packs/:packId/events/batch',
  'POST /mcp',
  'POST /v1/hooks/:name',
];

/** Each only under the token's own pack name, which pack-rights.ts checks. */
export const PACK_ROUTES = [
  'POST /v1/packs',
  'GET /v1/packs/:packId',
  'POST /v1/packs/:packId/events',
  'POST /v1/packs/:packId/events/batch',
  'POST /v1/packs/:packId/actions/take',
  'POST /v1/packs/:packId/actions/:actionId/result',
  'POST /v1/packs/:packId/replies/:to',
];

const ROUTES_OF = {
  viewer: new Set([...EVERY_ROLE, ...VIEWER]),
  operator: new Set([...EVERY_ROLE, ...VIEWER, ...OPERATOR]),
  pack: new Set([...EVERY_ROLE, ...PACK_ROUTES]),
};

export const ROLES = ['viewer', 'operator', 'admin', 'pack'] as const satisfies Role[];

/** `line` is a method and a route's pattern. */
export function roleMay(role: Role, line: string): boolean {
  return role === 'admin' || ROUTES_OF[role].has(line);
}

/** The route by which each right is tried, for a client that hides what its user may not do. */
export const ROUTE_OF_RIGHT: Record<Right, [method: string, route: string]> = {
  read: ['GET', '/v1/flows'],
  start: ['POST', '/v1/flows/:flowName/runs'],
  cancel: ['POST', '/v1/runs/:runId/cancel'],
  retry: ['POST', '/v1/runs/:runId/retry'],
  bulk: ['POST', '/v1/runs/bulk'],
  pause: ['POST', '/v1/flows/:flowName/pause'],
  answer: ['POST', '/v1/questions/:questionId/answer'],
  send: ['POST', '/v1/packs/:packId/events'],
  editFlows: ['POST', '/v1/flows'],
  editDatastore: ['PUT', '/v1/datastore/:key'],
  editPacks: ['DELETE', '/v1/packs/:packId'],
  tokens: ['POST', '/v1/tokens'],
};

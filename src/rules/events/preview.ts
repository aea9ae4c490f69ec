import type { Flow } from '../../engine/flow';
import type { Moment } from '../../engine/moment';
import type { LogEntry, PackIdentity } from '../../ledger/records';
import type { RuleEnvironment } from '../environment';
import type { FlowIndex } from '../flow-index';
import { rendering } from '../rendering/rendering';
import { startingVariables } from '../rendering/variables';
import type { IncomingEvent } from './accept';
import { keysOf, topicOf } from './match';
import { tryTriggers } from './triggers';

// What an event would do, asked before it is logged.

function entryOf(pack: PackIdentity, event: IncomingEvent, at: Moment): LogEntry {
  return { ...event, ...at, kind: 'event', pack };
}

export function fitsTrigger(
  env: RuleEnvironment,
  flow: Flow,
  pack: PackIdentity,
  event: IncomingEvent,
): Promise<boolean> {
  const entry = entryOf(pack, event, env.ledger.log.head);
  const variables = startingVariables(() => '');
  return rendering(env, variables, (renderer) =>
    tryTriggers(renderer, flow, entry).some(({ verdict }) => verdict.fits),
  );
}

/** The keys under which the waits that it may wake are filed. */
export function waitKeysOf(flows: FlowIndex, pack: PackIdentity, event: IncomingEvent): string[] {
  const entry = entryOf(pack, event, { position: 0, time: 0 });
  return keysOf(entry, flows.pathsWaitedOn(topicOf(entry)));
}

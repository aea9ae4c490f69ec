import type { Command, EventPattern, Flow } from '../../engine/flow';
import { allStatements } from '../../engine/flow-tree';
import { quote, suggest } from '../diagnostics';
import type { FlowReader } from '../flow-reader';

// What is known of packs without a server.

/** The packs whose events Catchflow logs itself. They never register, and take no commands. */
export const OWN_PACKS = ['Flows', 'Catchflow'];

const RUN_EVENTS = ['RunCompleted', 'RunFailed', 'RunCancelled', 'TriggerFailed'];

export function checkOwnEvent(reader: FlowReader, event: EventPattern): void {
  if (event.packName !== 'Catchflow' || event.name === '' || RUN_EVENTS.includes(event.name)) return;
  const fix = (): string | undefined => suggest(event.name, RUN_EVENTS, 'Its events are');
  reader.origin(event, 'name')?.warn(`The pack "Catchflow" has no event ${quote(event.name)}.`, fix);
}

/** To Http's `Request` every status is a success, so a 503 is not tried again. */
export function hintAtRetries(reader: FlowReader, flow: Flow): void {
  const commands: Command[] = (flow.kind === 'steps' ? flow.steps : allStatements(flow)).flatMap((part) =>
    'command' in part && part.command ? [part.command] : [],
  );
  const commandsThatFail = 'Use the command Get, Post, Put, Patch or Delete, which fail from status 400 on';
  for (const command of commands) {
    if (command.packName !== 'Http' || command.name !== 'Request' || command.failIf) continue;
    if ((command.retry?.attempts ?? 1) === 1) continue;
    reader
      .origin(command, 'retry')
      ?.report(
        'hint',
        '"Request" succeeds with any status, so a 503 is not tried again.',
        flow.kind === 'steps'
          ? `${commandsThatFail}.`
          : `${commandsThatFail}, or add failIf: '{{ Event.Payload.status >= 500 }}'.`,
        'key',
      );
  }
}

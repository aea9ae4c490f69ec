import type { Command } from 'commander';
import { type JsonValue, stringifyJson } from '../../../template/json';
import { valueOf } from '../../files/read-value';
import { jsonUpload, route } from '../../remote/api-client';
import { quoted } from '../../views/output';
import { printDone, remoteCommand } from '../../remote/remote-command';

export function define(command: Command): void {
  command
    .argument('<action>', 'The id of the action, from "catchflow actions" or "catchflow show"')
    .argument('<event>', "The result's name; FATAL fails the command")
    .option('--payload <value>', 'JSON or YAML, or @FILE to read it from a file');
  const connect = remoteCommand(command, `catchflow answer ACTION Deployed --payload '{"version": "1.4"}'`);
  command.action(async (id: string, event: string, { payload }: { payload?: string }) => {
    const session = connect();
    const result = new Map<string, JsonValue>([['event', event]]);
    if (payload !== undefined) result.set('payload', valueOf('--payload', payload));
    await session.api.send('POST', route`/v1/actions/${id}/answer`, jsonUpload(stringifyJson(result)));
    printDone(session, { id, event }, `Answered ${id} with ${quoted(event)}.`);
  });
}

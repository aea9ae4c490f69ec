import { type Command, Option } from 'commander';
import { stringifyJson } from '../../../template/json';
import { valueOf } from '../../files/read-value';
import { jsonUpload, route } from '../../remote/api-client';
import { addFollowFlag, printNewRun } from '../../remote/new-run';
import { remoteCommand, type Session } from '../../remote/remote-command';
import { type StandInFlags, standInFor } from '../../remote/stand-in';

interface StartOptions extends StandInFlags {
  input?: string;
  follow?: true;
  idempotencyKey?: string;
}

export function define(command: Command): void {
  command
    .argument('<flow>', "The flow's name")
    .option('--input <value>', 'JSON or YAML, or @FILE to read it from a file')
    .addOption(
      new Option('--event <id>', "A past event, to stand in for the trigger's").conflicts([
        'payload',
        'trigger',
      ]),
    )
    .option('--payload <value>', "The payload of a made-up event, to stand in for the trigger's")
    .option('--trigger <pack.event>', "Which event that is; by default the first trigger's");
  addFollowFlag(command).option('--idempotency-key <text>', 'A repeat with the same key gives the first run');
  const session = remoteCommand(
    command,
    `catchflow start confirm --input '{"question": "Deploy?"}' --follow`,
    `catchflow start hello --payload '{"name": "Ada"}'`,
  );
  command.action((flow: string, options: StartOptions) => start(session(), flow, options));
}

async function start(session: Session, flow: string, options: StartOptions): Promise<void> {
  const { input, follow, idempotencyKey } = options;
  const body = new Map([['input', input === undefined ? null : valueOf('--input', input)]]);
  const event = await standInFor(session.api, flow, options);
  if (event !== undefined) body.set('event', event);
  const upload = { ...jsonUpload(stringifyJson(body)), idempotencyKey };
  const { fields } = await session.api.json<{ id: string }>('POST', route`/v1/flows/${flow}/runs`, upload);
  await printNewRun(session, fields.id, follow);
}

import type { Command } from 'commander';
import { stringifyJson } from '../../template/json';
import { valueOf } from '../files/read-value';
import { jsonUpload, route } from '../remote/api-client';
import { remoteCommand, type Session } from '../remote/remote-command';
import { DEFAULT_ENTRIES, showRun } from '../remote/show-run';
import { paint, print, printJson } from '../terminal';

interface StartOptions {
  input?: string;
  follow?: true;
  idempotencyKey?: string;
}

export function define(command: Command): void {
  command
    .argument('<flow>', "The flow's name")
    .option('--input <value>', 'JSON or YAML, or @FILE to read it from a file')
    .option('--follow', 'Show the run until it ends, and exit with 1 unless it completes')
    .option('--idempotency-key <text>', 'A repeat with the same key gives the first run');
  const session = remoteCommand(
    command,
    `catchflow start confirm --input '{"question": "Deploy?"}' --follow`,
  );
  command.action((flow: string, options: StartOptions) => start(session(), flow, options));
}

async function start(
  session: Session,
  flow: string,
  { input, follow, idempotencyKey }: StartOptions,
): Promise<void> {
  const body = stringifyJson(new Map([['input', input === undefined ? null : valueOf('--input', input)]]));
  const upload = { ...jsonUpload(body), idempotencyKey };
  const { id } = (await session.api.json<{ id: string }>('POST', route`/v1/flows/${flow}/runs`, upload))
    .fields;
  if (follow) await showRun(session, id, { follow, limit: DEFAULT_ENTRIES });
  else if (session.json) printJson({ id });
  else print(paint(id));
}

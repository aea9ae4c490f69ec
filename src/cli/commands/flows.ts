import type { Command } from 'commander';
import type { FlowSource, FlowSummary } from '../../api/responses';
import { route } from '../remote/api-client';
import { printContent, printExact, printTable } from '../remote/output';
import { deleteAll, remoteCommand, type Session, subcommand } from '../remote/remote-command';
import { printJson } from '../terminal';

export function define(command: Command): void {
  const session = remoteCommand(command, 'catchflow flows', 'catchflow flows get hello > hello.yaml');
  subcommand(command, 'list', 'List the flows; this is the default', 'catchflow flows list --json').action(
    () => list(session()),
  );
  subcommand(command, 'get <name>', 'Print a flow as it was uploaded', 'catchflow flows get hello').action(
    (name: string) => get(session(), name),
  );
  subcommand(
    command,
    'delete <names...>',
    'Delete flows; their runs go on',
    'catchflow flows delete hello',
  ).action((names: string[]) => deleteAll(session(), 'flows', names));
}

async function list({ api, json }: Session): Promise<void> {
  const flows = await api.list<FlowSummary>('flows');
  if (json) {
    printJson({ flows });
    return;
  }
  const rows = flows.map(({ name, description }) => [name, description?.trim().replace(/\s*\n\s*/g, ' ')]);
  printTable(['NAME', 'DESCRIPTION'], rows, 'There are no flows. Upload some with "catchflow apply".');
}

async function get({ api, json }: Session, name: string): Promise<void> {
  if (json) {
    printExact((await api.get(route`/v1/flows/${name}`)).exact);
    return;
  }
  const { fields } = await api.get<FlowSource>(route`/v1/flows/${name}/source`);
  printContent(Buffer.from(fields.source));
}

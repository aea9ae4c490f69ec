import type { Command } from 'commander';
import type { FlowSummary } from '../../api/responses';
import { route } from '../remote/api-client';
import { listVersions, printDifference, readVersion, restoreVersion } from '../remote/flow-versions';
import { localTime, printContent, printExact, printTable } from '../views/output';
import { addLimitFlag, deleteAll, remoteCommand, type Session, subcommand } from '../remote/remote-command';
import { printJson } from '../terminal';

export function define(command: Command): void {
  const session = remoteCommand(command, 'catchflow flows', 'catchflow flows get hello > hello.yaml');
  subcommand(command, 'list', 'List the flows; this is the default', 'catchflow flows list --json').action(
    () => list(session()),
  );
  subcommand(
    command,
    'get <name> [version]',
    'Print a flow as it was uploaded',
    'catchflow flows get hello',
  ).action((name: string, version?: string) => get(session(), name, version));
  addLimitFlag(
    subcommand(
      command,
      'versions <name>',
      "List a flow's versions, newest first",
      'catchflow flows versions hello',
    ),
    'versions',
  ).action((name: string, { limit }: { limit: number }) => listVersions(session(), name, limit));
  subcommand(
    command,
    'diff <name> <from> [to]',
    'Compare a version with another, or with the live one',
    'catchflow flows diff hello VERSION',
  ).action((name: string, from: string, to?: string) => printDifference(session(), name, from, to));
  subcommand(
    command,
    'restore <name> <version>',
    "Upload an earlier version's text again",
    'catchflow flows restore hello VERSION',
  ).action((name: string, version: string) => restoreVersion(session(), name, version));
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
  const states = flows.map(describeState);
  const withState = (state = ''): string[] => (states.some(Boolean) ? [state] : []);
  const rows = flows.map(({ name, description }, index) => [
    name,
    ...withState(states[index]),
    description?.trim().replace(/\s*\n\s*/g, ' '),
  ]);
  printTable(
    ['NAME', ...withState('STATE'), 'DESCRIPTION'],
    rows,
    'There are no flows. Upload some with "catchflow apply".',
  );
}

function describeState({ paused, file, nextTimes: [next] = [] }: FlowSummary): string {
  return [paused && 'paused', next && `next ${localTime(next)}`, file && `from ${file}`]
    .filter(Boolean)
    .join(', ');
}

async function get({ api, json }: Session, name: string, version?: string): Promise<void> {
  if (!json) printContent(Buffer.from((await readVersion(api, name, version)).source));
  else if (version === undefined) printExact((await api.get(route`/v1/flows/${name}`)).exact);
  else printExact((await api.get(route`/v1/flows/${name}/versions/${version}`)).exact);
}

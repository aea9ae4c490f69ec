import { type Command, Option } from 'commander';
import { CliError } from '../cli-error';
import { FlyteImport, type Imported, type ImportOptions } from '../remote/flyte-import';
import { quoted } from '../views/output';
import { remoteCommand, type Session } from '../remote/remote-command';
import { connect } from '../remote/server-flags';
import { counted, paint, print, printJson } from '../terminal';

interface Flags extends ImportOptions {
  from: string;
  fromToken?: string;
  fromCaPath?: string;
}

const GIVEN = { url: '--from', token: '--from-token or CATCHFLOW_FROM_TOKEN', ca: '--from-ca-path' };
const STYLES = { copied: 'green', unchanged: 'dim', kept: 'yellow', failed: 'red' } as const;

export function define(command: Command): void {
  command
    .requiredOption('--from <url>', "Flyte's URL; it is only read")
    .addOption(new Option('--from-token <text>', 'A token that Flyte accepts').env('CATCHFLOW_FROM_TOKEN'))
    .option('--from-ca-path <path>', "The CA that signed Flyte's certificate")
    .option('--dry-run', 'Report what would happen, and change nothing on the server')
    .option('--overwrite', 'Replace flows and items that are here already and differ')
    .option('--save <folder>', 'Also write each flow to a file there, even one that is refused');
  const session = remoteCommand(
    command,
    'catchflow import --from http://flyte.example:8080 --dry-run --save flows',
  );
  command.action((flags: Flags) => importAll(session(), flags));
}

async function importAll({ api, json }: Session, flags: Flags): Promise<void> {
  const flyte = connect({ url: flags.from, token: flags.fromToken, caPath: flags.fromCaPath }, GIVEN);
  if (flyte.url === api.url) {
    throw new CliError(`--from is ${api.url}, the very server to copy to. Give Catchflow's URL in --url.`);
  }
  const dryRun = flags.dryRun ?? false;
  const results: Imported[] = [];
  for await (const result of new FlyteImport(flyte, api, flags).run()) {
    results.push(result);
    const word = dryRun && result.outcome === 'copied' ? 'to copy' : result.outcome;
    if (!json)
      print(`${paint(word.padEnd('unchanged'.length), STYLES[result.outcome])}  ${paint(titleOf(result))}`);
  }
  if (results.some(({ outcome }) => outcome === 'failed' || outcome === 'kept')) process.exitCode = 1;
  if (json) printJson({ dryRun, results });
  else printSummary(results, dryRun);
}

const titleOf = ({ kind, name }: Imported): string => `${kind} ${quoted(name)}`;

function printSummary(results: Imported[], dryRun: boolean): void {
  const needy = results.filter(({ attention }) => attention.length > 0);
  if (needy.length > 0) print('', paint('Needs attention', 'bold'));
  for (const result of needy) {
    print(`  ${paint(titleOf(result))}`, ...result.attention.map((text) => `    ${paint(text)}`));
  }
  const copied = (['flow', 'pack', 'item'] as const).map((kind) =>
    counted(results.filter((result) => result.kind === kind && result.outcome === 'copied').length, kind),
  );
  const left = results.filter(({ outcome }) => outcome === 'failed' || outcome === 'kept').length;
  print(
    '',
    `${dryRun ? 'Would copy' : 'Copied'} ${copied.join(', ')}${left > 0 ? `; ${left} left behind` : ''}.`,
  );
  if (!dryRun)
    print("Runs under way stay on Flyte. Once they end, point each pack's FLYTE_API here and restart it.");
}

import { type Command, Option } from 'commander';
import { steadyTheClock } from '../../clock';
import { createLogger } from '../../logging';
import { loadPacksFile } from '../../packs';
import { runAlone } from '../../packs/run-alone';
import { PACK_NAMES, StartupError } from '../../settings';
import { addExamples } from '../files/examples';
import { addConnectionFlags } from '../remote/server-flags';
import { runUntilStopped } from '../run-until-stopped';
import { addSettingFlags } from '../setting-flags';

const PACK_SETTING = /^(host|logLevel|packsFile|secretsDir)$|^(ticker|webhook|http|slack)[A-Z]/;

export function define(pack: Command): void {
  const run = pack
    .command('run')
    .description('Run a built-in or configured pack against a server, until Ctrl-C')
    .argument('<name>', `${PACK_NAMES.join(', ')}, or a pack of the packs file`)
    .addOption(
      new Option('--labels <labels>', "The pack's labels, like env=prod,region=eu.").env(
        'CATCHFLOW_PACK_LABELS',
      ),
    );
  const readConnection = addConnectionFlags(run);
  const readSettings = addSettingFlags(run, (name) => PACK_SETTING.test(name));
  for (const command of [pack, run]) addExamples(command, 'catchflow pack run Http --labels zone=eu');

  run.action((name: string, { labels }: { labels?: string }) =>
    runUntilStopped(async (stopping) => {
      const settings = readSettings();
      const { url, token, ca } = readConnection();
      const connection = { url, token, ca: ca?.toString(), labels: readLabels(labels) };
      const logger = createLogger(settings);
      steadyTheClock((message) => logger.warn(message));
      const file = await loadPacksFile(settings, logger);
      const known = packNamed(name, file?.packs.map((entry) => entry.name) ?? []);
      await runAlone(known, { settings, logger, file, connection }, stopping);
    }),
  );
}

function packNamed(name: string, configured: string[]): string {
  const names = [...PACK_NAMES, ...configured];
  const known = names.includes(name)
    ? name
    : names.find((other) => other.toLowerCase() === name.toLowerCase());
  if (known) return known;
  const kind = configured.length > 0 ? 'pack' : 'built-in pack';
  throw new StartupError(`There is no ${kind} ${JSON.stringify(name)}. Choose one of ${names.join(', ')}.`);
}

function readLabels(text = ''): Record<string, string> {
  const pairs = text.split(',').filter((pair) => pair.trim() !== '');
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, key, value] = /^([^=]+)=(.*)$/s.exec(pair.trim()) ?? [];
      if (key !== undefined && value !== undefined) return [key.trim(), value.trim()];
      throw new StartupError(`The label ${JSON.stringify(pair)} must be written key=value, like env=prod.`);
    }),
  );
}

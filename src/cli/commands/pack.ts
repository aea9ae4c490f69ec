import { readFileSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { createLogger, describeError } from '../../logging';
import type { PackContext } from '../../packs';
import { runAlone } from '../../packs/run-alone';
import { PACK_NAMES, type PackName, StartupError } from '../../settings';
import { httpUrl } from '../../settings/formats';
import { runUntilStopped } from '../run-until-stopped';
import { addSettingFlags } from '../setting-flags';

interface RunFlags {
  url: string;
  token?: string;
  caPath?: string;
  labels?: string;
}

const PACK_SETTING = /^(host|logLevel)$|^(ticker|webhook|http|slack)[A-Z]/;

export function define(pack: Command): void {
  const run = pack
    .command('run')
    .description('Run a built-in pack against a server, until Ctrl-C')
    .argument('<name>', PACK_NAMES.join(', '))
    .addOption(new Option('--url <url>', 'The server.').env('CATCHFLOW_URL').default('http://127.0.0.1:8080'))
    .addOption(new Option('--token <text>', 'A token that the server accepts.').env('CATCHFLOW_TOKEN'))
    .addOption(
      new Option('--ca-path <path>', "The CA certificate that signed the server's own.").env(
        'CATCHFLOW_CA_PATH',
      ),
    )
    .addOption(
      new Option('--labels <labels>', "The pack's labels, like env=prod,region=eu.").env(
        'CATCHFLOW_PACK_LABELS',
      ),
    );
  const readSettings = addSettingFlags(run, (name) => PACK_SETTING.test(name));

  run.action((name: string, flags: RunFlags) =>
    runUntilStopped(async (stopping) => {
      const settings = readSettings();
      const context = { settings, logger: createLogger(settings), connection: connectionOf(flags) };
      await runAlone(packNamed(name), context, stopping);
    }),
  );
}

function packNamed(name: string): PackName {
  const known = PACK_NAMES.find((candidate) => candidate.toLowerCase() === name.toLowerCase());
  if (known) return known;
  throw new StartupError(
    `There is no built-in pack ${JSON.stringify(name)}. Choose one of ${PACK_NAMES.join(', ')}.`,
  );
}

function connectionOf({ url, token = '', caPath, labels }: RunFlags): PackContext['connection'] {
  if (!httpUrl.parse(url)) throw new StartupError(`CATCHFLOW_URL (or --url) must be ${httpUrl.expected}.`);
  return { url, token: token.trim(), ca: caPath ? readCa(caPath) : undefined, labels: readLabels(labels) };
}

function readCa(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    throw new StartupError(`CATCHFLOW_CA_PATH (or --ca-path) cannot be read: ${describeError(error)}`);
  }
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

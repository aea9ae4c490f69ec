import { readFileSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { steadyTheClock } from '../../clock';
import { decodeText } from '../../language';
import { createLogger, describeError } from '../../logging';
import { loadPacksFile } from '../../packs';
import { runAlone } from '../../packs/run-alone';
import { PACK_NAMES, StartupError } from '../../settings';
import { addExamples } from '../files/examples';
import { addConnectionFlags } from '../remote/server-flags';
import { runUntilStopped } from '../run-until-stopped';
import { addSettingFlags } from '../setting-flags';

const PACK_SETTING = /^(host|logLevel|packsFile|secretsDir|publicUrl)$|^(ticker|webhook|http|slack)[A-Z]/;

export function define(pack: Command): void {
  const run = pack
    .command('run')
    .description('Run a built-in or configured pack against a server, until Ctrl-C')
    .argument('<name>', `${PACK_NAMES.join(', ')}, or a pack of the packs file`)
    .addOption(
      new Option('--labels <labels>', "The pack's labels, like env=prod,region=eu.").env(
        'CATCHFLOW_PACK_LABELS',
      ),
    )
    .addOption(
      new Option('--token-file <path>', 'A file with the token, which is read again before each request').env(
        'CATCHFLOW_API_TOKEN_FILE',
      ),
    );
  const readConnection = addConnectionFlags(run);
  const readSettings = addSettingFlags(run, (name) => PACK_SETTING.test(name));
  for (const command of [pack, run]) addExamples(command, 'catchflow pack run Http --labels zone=eu');

  run.action((name: string, { labels, tokenFile }: { labels?: string; tokenFile?: string }) =>
    runUntilStopped(async (stopping) => {
      const settings = readSettings();
      const { url, token, ca } = readConnection();
      const connection = {
        url,
        token: tokenFile ? tokenReader(tokenFile) : token,
        ca: ca?.toString(),
        labels: readLabels(labels),
      };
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

/** A file that is empty or gone for a moment is being replaced, so the last token stands. */
function tokenReader(path: string): () => string {
  const read = (): string => {
    const token = decodeText(readFileSync(path)).trim();
    if (!/^[ -~]+$/.test(token)) throw new Error('it must hold one line of ASCII');
    return token;
  };
  let token: string;
  try {
    token = read();
  } catch (error) {
    throw new StartupError(
      `No token can be read from ${path}: ${describeError(error)}. Check --token-file or CATCHFLOW_API_TOKEN_FILE.`,
    );
  }
  return () => {
    try {
      return (token = read());
    } catch {
      return token;
    }
  };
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

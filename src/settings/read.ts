import { StartupError } from './startup-error';
import type { Setting } from './setting';
import { SETTINGS, type Settings } from './table';

const TLS_PORT = 8443;

/** Flyte ignores a set that is given in part, and then runs open. */
const WHOLE_SETS: Record<string, (keyof Settings)[]> = {
  TLS: ['tlsCertPath', 'tlsKeyPath'],
  'Access control by a policy': ['authPolicyPath', 'oidcIssuerUrl', 'oidcIssuerClientId'],
};

type Texts = Readonly<Record<string, string | undefined>>;

/** `CATCHFLOW_DATA_DIR` has the flag `--data-dir`. */
export function flagOf({ env }: Setting): string {
  const words = env.replace(/^CATCHFLOW_/, '').replaceAll('_', '-');
  return `--${words.toLowerCase()}`;
}

/** Names a setting in a message, in both of the ways that it can be given. */
export function nameSetting(name: keyof Settings): string {
  return `${SETTINGS[name].env} (or ${flagOf(SETTINGS[name])})`;
}

/**
 * A flag beats its variable, which beats an alias, which beats the default. Empty text counts as not set.
 * `flags` is keyed as typed: `{ '--port': '80' }`. Every bad value is reported, in one StartupError.
 */
export function readSettings(env: Texts = {}, flags: Texts = {}): Settings {
  const settings: Record<string, unknown> = {};
  const problems: string[] = [];
  for (const [name, setting] of Object.entries<Setting>(SETTINGS)) {
    const given = findGiven(setting, env, flags);
    if (!given) continue;
    settings[name] = setting.format.parse(given.text);
    if (settings[name] === undefined) {
      const shown = setting.secret ? 'not valid' : JSON.stringify(given.text);
      problems.push(`${given.source} is ${shown}. It must be ${setting.format.expected}.`);
    }
  }
  problems.push(...conflictsAmong(new Set(Object.keys(settings))));
  if (problems.length > 0) throw new StartupError(problems.join('\n'));
  if (settings.tlsCertPath && !findGiven({ ...SETTINGS.port, default: undefined }, env, flags)) {
    settings.port = TLS_PORT;
  }
  return settings as Settings;
}

function conflictsAmong(given: Set<string>): string[] {
  const conflicts = Object.entries(WHOLE_SETS).flatMap(([purpose, names]) => {
    const missing = names.filter((name) => !given.has(name));
    if (missing.length === 0 || missing.length === names.length) return [];
    return `${purpose} is only partly set up. It also needs ${missing.map(nameSetting).join(' and ')}.`;
  });
  if (given.has('apiToken') && given.has('authPolicyPath')) {
    conflicts.push(`Set ${nameSetting('apiToken')} or ${nameSetting('authPolicyPath')}, not both.`);
  }
  return conflicts;
}

function findGiven(setting: Setting, env: Texts, flags: Texts): { source: string; text: string } | undefined {
  const flag = flagOf(setting);
  return [
    { source: flag, text: flags[flag] },
    ...[setting.env, ...(setting.aliases ?? [])].map((source) => ({
      source,
      text: withUnit(source, env[source]),
    })),
    { source: `The default of ${setting.env}`, text: setting.default },
  ]
    .map(({ source, text }) => ({ source, text: text?.trim() ?? '' }))
    .find(({ text }) => text !== '');
}

/** Flyte's variables have their unit in their name. */
function withUnit(variable: string, text = ''): string {
  return variable.endsWith('_IN_SECONDS') ? text.replace(/^\s*\d+(?=\s*$)/, '$&s') : text;
}

import type { Command } from 'commander';
import { flagOf, readSettings, type Setting, SETTINGS, type Settings } from '../settings';
import { addEnvFileFlag } from './env-file-flag';

/** Gives the command a flag for each wanted setting. Call the result from its action. */
export function addSettingFlags(
  command: Command,
  wanted: (name: string) => boolean = () => true,
): () => Settings {
  addEnvFileFlag(command);
  const flags: Record<string, string> = {};
  for (const [name, setting] of Object.entries<Setting>(SETTINGS)) {
    if (!wanted(name)) continue;
    const flag = flagOf(setting);
    const notes = setting.default === undefined ? setting.env : `${setting.env}, default ${setting.default}`;
    command.option(
      `${flag} <${setting.format.placeholder}>`,
      `${setting.help} (${notes})`,
      (text) => (flags[flag] = text),
    );
  }
  return () => readSettings(process.env, flags);
}

import { StartupError } from '../../settings';

const PREFIX = 'CATCHFLOW_WEBHOOK_SECRET_';

export function secretVariableOf(hook: string): string {
  return PREFIX + hook.toUpperCase().replace(/[^A-Z0-9]/gu, '_');
}

/** By variable. A slip here would leave a hook open without a word, so it stops the start. */
export function readSecrets(env: NodeJS.ProcessEnv): Map<string, string> {
  const secrets = new Map<string, string>();
  for (const [variable, value = ''] of Object.entries(env)) {
    if (!`${variable}_`.startsWith(PREFIX)) continue;
    const expected = secretVariableOf(variable.slice(PREFIX.length) || 'NAME');
    if (variable !== expected) {
      throw new StartupError(
        `${variable} is no hook's secret. Write ${expected}, which ends in the hook's name.`,
      );
    }
    if (value.trim() === '') {
      throw new StartupError(
        `${variable} is empty. Give it the secret that the sender signs with, or unset it.`,
      );
    }
    secrets.set(variable, value.trim());
  }
  return secrets;
}

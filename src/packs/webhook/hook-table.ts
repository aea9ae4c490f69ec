import { describeError } from '../../logging';
import type { PackContext } from '../built-in-pack';
import { PackSecrets } from '../configured/pack-secrets';
import type { PacksFile } from '../file/packs-file';
import { type Hook, senderOf } from './hook';
import { readSecrets, secretVariableOf } from './secrets';
import { ANY_SENDER } from './senders';

/** What is known of each hook, from the packs file and from the variables. */
export class HookTable {
  readonly listed: PacksFile['hooks'];
  private readonly variables = readSecrets(process.env);
  private readonly secrets: PackSecrets;

  constructor({ file, settings, logger }: PackContext) {
    this.listed = file?.hooks ?? new Map<string, never>();
    this.secrets = new PackSecrets(settings, (message) => logger.warn(`Webhook: ${message}`));
  }

  /** Throws if the hook needs a secret that is not there. */
  get(name: string): Hook {
    const variable = secretVariableOf(name);
    const fromVariable = { secret: this.variables.get(variable), secretPlace: variable };
    const config = this.listed.get(name)?.read((secret) => this.secrets.read(secret));
    if (!config) return { sender: ANY_SENDER, ...fromVariable };
    const sender = senderOf(config);
    if (config.secret?.trim()) {
      return {
        sender,
        config,
        secret: config.secret.trim(),
        secretPlace: `the packs file, under hooks.${name}.secret`,
      };
    }
    if (fromVariable.secret !== undefined || (sender.secretIsOptional && config.secret === undefined)) {
      return { sender, config, ...fromVariable };
    }
    throw new Error(
      `It has no secret to check signatures with. Give it "secret: { secret: NAME }" in the packs file, or set ${variable}.`,
    );
  }

  /** One that lacks its secret counts too, since it refuses every delivery. */
  isSigned(name: string): boolean {
    try {
      return this.get(name).secret !== undefined;
    } catch {
      return true;
    }
  }

  /** Anyone can make up names, so those that users have not given share one. */
  labelOf(name: string): string {
    if (this.listed.has(name)) return name;
    return this.variables.has(secretVariableOf(name))
      ? name.toLowerCase().replace(/[^a-z\d]/gu, '_')
      : '(other)';
  }

  /** Why some hooks cannot take deliveries, if they cannot. */
  faults(): string | undefined {
    const faults = [...this.listed.keys()].flatMap((name) => {
      try {
        this.get(name);
        return [];
      } catch (error) {
        return `The hook ${name} refuses all deliveries. ${describeError(error)}`;
      }
    });
    return faults.join(' ') || undefined;
  }
}

import type { ActionRecord, PackIdentity } from '../../ledger/records';
import type { IncomingEvent } from '../../rules';
import { questionOf } from '../../rules/masking/links';
import type { Secrets } from '../../secrets/secrets';
import type { LogTransaction, Store } from '../../store';

/** Hands secrets to packs, and masks them in what those packs send. The store knows which pack has had which. */
export class Masking {
  private cached: { catalogVersion: string; byPack: Map<string, Set<string>> } | undefined;

  constructor(
    private readonly store: Store,
    private readonly secrets: Secrets,
  ) {}

  /** The action's input, with its secrets filled in. Throws MissingSecret. */
  async handOut(ledger: LogTransaction, action: ActionRecord): Promise<string> {
    if (!action.secrets) return action.input;
    const { packName } = action;
    const input = this.secrets.fill(action, await this.tokensOf(ledger, action));
    const handed = await this.handedTo(ledger, packName);
    for (const { name: secret } of action.secrets) {
      if (!handed?.has(secret) && questionOf(secret) === undefined)
        await this.store.control.addSecretHolder({ packName, secret }, ledger);
    }
    return input;
  }

  /** What may be stored of a pack's event, or of its result for `action`. */
  async redactEvent(
    ledger: LogTransaction,
    pack: PackIdentity,
    event: IncomingEvent,
    action?: ActionRecord,
  ): Promise<IncomingEvent> {
    const handed = await this.handedTo(ledger, pack.name);
    const tokens = action?.secrets && (await this.tokensOf(ledger, action));
    return this.secrets.redactEvent(event, action, handed, tokens);
  }

  private async handedTo(ledger: LogTransaction, packName: string): Promise<Set<string> | undefined> {
    const { catalogVersion } = ledger;
    if (this.cached?.catalogVersion === catalogVersion) return this.cached.byPack.get(packName);
    const byPack = new Map<string, Set<string>>();
    for (const holder of await this.store.control.secretHolders(ledger))
      byPack.set(holder.packName, (byPack.get(holder.packName) ?? new Set<string>()).add(holder.secret));
    this.cached = { catalogVersion, byPack };
    return byPack.get(packName);
  }

  private async tokensOf(
    ledger: LogTransaction,
    { secrets = [] }: ActionRecord,
  ): Promise<Map<string, string>> {
    const tokens = new Map<string, string>();
    for (const { name } of secrets) {
      const id = questionOf(name);
      const question = id === undefined ? undefined : await ledger.questions.get(id);
      if (question) tokens.set(name, question.token);
    }
    return tokens;
  }
}

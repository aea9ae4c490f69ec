import { createHash } from 'node:crypto';
import type { Entries } from '../../engine/flow';
import type { Scope } from '../../engine/run';
import type { Ledger } from '../../ledger/ledger';
import type { ActionRecord, RunRecord } from '../../ledger/records';

// The audit shows each action with the context that it was sent with. A long entry is stored once, as a value of the
// run, for all the actions that follow each other with it.

const LONGEST_COPIED = 1024;

type ActionContext = Pick<ActionRecord, 'context' | 'longContext' | 'supersedes'>;

/** It changes `run` in memory, and leaves saving it to the turn. */
export async function keepContext(
  ledger: Ledger,
  run: RunRecord,
  { context, edition }: Scope,
): Promise<ActionContext> {
  const long = context.filter(([, text]) => text.length > LONGEST_COPIED);
  if (long.length === 0) return { context };
  const before = new Map(run.longValues);
  const kept = new Map<string, string>();
  const longContext: Entries = [];
  for (const [key, text] of long) {
    const digest = createHash('sha256').update(text, 'utf16le').digest('base64url').slice(0, 24);
    const known = kept.get(digest) ?? before.get(digest);
    const name = known ?? `context:${run.turns}:${digest}`;
    if (known === undefined) await ledger.runs.putValue(run.id, name, JSON.stringify(text));
    kept.set(digest, name);
    longContext.push([key, name]);
  }
  run.longValues = [...kept];
  const supersedes = [...before].flatMap(([digest, name]) => (kept.has(digest) ? [] : [name]));
  const nothing = edition ? 'null' : '';
  return {
    context: context.map(([key, text]) => [key, text.length > LONGEST_COPIED ? nothing : text]),
    longContext,
    supersedes: supersedes.length > 0 ? supersedes : undefined,
  };
}

/** An action's whole context. `getValue` reads a value of its run. */
export async function contextOf(
  { context, longContext }: ActionContext,
  getValue: (name: string) => Promise<string | undefined>,
): Promise<Entries> {
  if (!longContext) return context;
  const entries = new Map(context);
  for (const [key, name] of longContext) {
    const json = await getValue(name);
    if (json !== undefined) entries.set(key, JSON.parse(json) as string);
  }
  return [...entries];
}

/** For an action of a live run that retention removes. Those before it have gone already, so their values go too. */
export async function releaseContext(ledger: Ledger, run: RunRecord, actionId: string): Promise<void> {
  const action = run.longValues && (await ledger.actions.get(actionId));
  const inUse = new Set(run.longValues?.map(([, name]) => name));
  for (const name of action?.supersedes ?? [])
    if (!inUse.has(name)) await ledger.runs.takeValue(run.id, name);
}

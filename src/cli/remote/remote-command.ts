import { type Command, InvalidArgumentError } from 'commander';
import { addExamples } from '../files/examples';
import { paint, print, printJson } from '../terminal';
import { type ApiClient, route } from './api-client';
import { quoted } from '../views/output';
import { addServerFlags } from './server-flags';

export interface Session {
  api: ApiClient;
  json: boolean;
}

/** Adds what every command that talks to a server has. Call the result from its action. */
export function remoteCommand(command: Command, ...examples: string[]): () => Session {
  command.option('--json', 'Print the result as JSON');
  const connect = addServerFlags(command);
  addExamples(command, ...examples);
  // Subcommands share these flags, which may then stand before or after their name.
  command
    .enablePositionalOptions(false)
    .configureHelp({ visibleGlobalOptions: (asked) => (asked === command ? [] : [...command.options]) });
  command.configureHelp({ ...command.configureHelp(), showGlobalOptions: true });
  return () => ({ api: connect(), json: command.opts().json === true });
}

export function subcommand(parent: Command, usage: string, description: string, example: string): Command {
  const command = parent.command(usage, { isDefault: usage === 'list' }).description(description);
  addExamples(command, example);
  return command;
}

export function positiveNumber(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number, from 1.');
  return Number(text);
}

export function addLimitFlag(command: Command, things: string): Command {
  return command.option('--limit <number>', `The most ${things} to list`, positiveNumber, 20);
}

/** The outcome of a change: a sentence, or with --json an object. */
export function printDone({ json }: Session, outcome: object, sentence: string): void {
  if (json) printJson(outcome);
  else print(paint(sentence));
}

const NOUNS = { flows: 'flow', packs: 'pack', datastore: 'item' };

/** Deletes nothing if one of the names is wrong. */
export async function deleteAll(
  { api, json }: Session,
  kind: keyof typeof NOUNS,
  names: string[],
): Promise<void> {
  const paths = new Map(names.map((name) => [name, route`/v1/${kind}/${name}`]));
  for (const path of paths.values()) await api.send('GET', path);
  for (const [name, path] of paths) {
    await api.send('DELETE', path);
    if (!json) print(paint(`Deleted the ${NOUNS[kind]} ${quoted(name)}.`));
  }
  if (json) printJson({ deleted: [...paths.keys()] });
}

import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describeError } from '../logging';
import { nameSetting, type Settings } from '../settings';

const LARGEST_FILE_BYTES = 64 * 1024;
const UNSEEN = /[\s\p{Cc}\p{Cf}]/u;

/** Its message names the secret and the fix, and is safe to store. */
export class MissingSecret extends Error {
  override readonly name = 'MissingSecret';
}

/** A name is letters, digits and `_`, which the caller has seen to. Throws MissingSecret. */
export function readSecret(
  name: string,
  { secretsDir }: Pick<Settings, 'secretsDir'>,
  env: NodeJS.ProcessEnv = process.env,
): string {
  const variable = `CATCHFLOW_SECRET_${name}`;
  const value =
    env[variable] || (secretsDir === undefined ? undefined : readFile(name, join(secretsDir, name)));
  if (value) return value;
  throw new MissingSecret(
    `The secret ${name} is not set. Set ${variable}, or put a file named ${name} in ${nameSetting('secretsDir')}.`,
  );
}

/** A warning if the value has something in it that its author is unlikely to have meant. It never shows the value. */
export function doubtAbout(name: string, value: string): string | undefined {
  const edges = { begins: value.at(0) ?? '', ends: value.at(-1) ?? '' };
  const [where, character] = Object.entries(edges).find(([, edge]) => UNSEEN.test(edge)) ?? [];
  const advice = 'Packs get it as it is, so remove that unless it is part of the secret.';
  if (character !== undefined) return `The secret ${name} ${where} with ${describe(character)}. ${advice}`;
  const [inner] = /[^\P{Cc}\t\n]|[\p{Cf}\u00a0\ufffd]/u.exec(value) ?? [];
  return inner && `The secret ${name} contains ${describe(inner)}. ${advice}`;
}

function describe(character: string): string {
  if (character === '\r') return 'a carriage return';
  if (character === '\n') return 'a line break';
  if (character === ' ' || character === '\t') return 'white space';
  return `the unseen character U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}

function readFile(name: string, file: string): string | undefined {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (!stats.isFile()) throw new Error('it is not a file');
    if (stats.size > LARGEST_FILE_BYTES) throw new Error(`it is over ${LARGEST_FILE_BYTES / 1024} KB`);
    return decode(readFileSync(file)).replace(/\r?\n$/, '');
  } catch (error) {
    throw new MissingSecret(`The secret ${name} cannot be read from ${file}: ${describeError(error)}.`);
  }
}

/** Windows PowerShell writes UTF-16, with its mark. */
function decode(bytes: Buffer): string {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  if (text.includes('\0')) throw new Error('it holds NUL bytes, so save it as UTF-8 text');
  return text;
}

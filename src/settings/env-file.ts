import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { StartupError } from './startup-error';

const COMMENT = /[ \t]*(?:#.*)?(?:\n|$)/y;
const ASSIGNMENT =
  /[ \t]*(?:export[ \t]+)?([A-Za-z_][\w.-]*)[ \t]*=[ \t]*(?:'([^']*)'|"((?:[^"\\]|\\[^])*)"|(?![ \t'"])(.*?))(?:[ \t]+#.*|(?<=[ \t])#.*|[ \t]*)(?:\n|$)/y;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
const OUR_VARIABLES = /^[ \t]*(?:export[ \t]+)?((?:CATCHFLOW|TEMPORAL|FLYTE|SLACK)_\w+)[ \t]*=[ \t]*\S/gm;

/**
 * Reads `NAME=value` lines as Docker Compose does, but expands no `$`. Node's own reader would cut a secret at a `#`, and
 * pass over a line that it cannot read.
 */
export function parseEnvFile(bytes: Buffer, path: string): Map<string, string> {
  const text = decode(bytes);
  if (text === undefined) throw new StartupError(`${path} is not UTF-8. Save it as UTF-8.`);
  const variables = new Map<string, string>();
  for (let at = 0; at < text.length;) {
    COMMENT.lastIndex = ASSIGNMENT.lastIndex = at;
    const match = COMMENT.exec(text) ?? ASSIGNMENT.exec(text);
    if (!match) {
      // The line is not shown, since it may hold a secret.
      const line = text.slice(0, at).split('\n').length;
      throw new StartupError(
        `${path}:${line}: This line must be NAME=value, with any quotes closed, or a # comment.`,
      );
    }
    const [whole, name, single, double, bare] = match;
    const unescaped = double?.replace(/\\([nrt"\\$])/g, (_, letter: string) => ESCAPES[letter] ?? letter);
    if (name !== undefined) variables.set(name, single ?? unescaped ?? bare ?? '');
    at += whole.length;
  }
  return variables;
}

/** Our variables that the current folder's `.env` sets, and that this process does not have. */
export function unreadVariables(): string[] {
  try {
    const bytes = readFileSync('.env');
    const names = Array.from(
      (decode(bytes) ?? bytes.toString()).matchAll(OUR_VARIABLES),
      ([, name = '']) => name,
    );
    return [...new Set(names)].filter((name) => process.env[name] === undefined);
  } catch {
    return [];
  }
}

/** PowerShell writes UTF-16. */
function decode(bytes: Buffer): string | undefined {
  const wide = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)];
  const text = wide || isUtf8(bytes) ? new TextDecoder(wide).decode(bytes) : undefined;
  return text?.includes('\0') ? undefined : text?.replace(/\r\n?/g, '\n');
}

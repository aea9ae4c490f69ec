import { decodeText, type Diagnostic, readYamlValue, SourceError } from '../../language';
import { JsonSyntaxError, type JsonValue, parseJson } from '../../template/json';
import { CliError } from '../cli-error';
import { readBytes } from './files';

/** A map whose first key is in double quotes, perhaps in a list. Nobody begins YAML so. */
const BEGINS_LIKE_JSON = /^[\s[]*\{\s*["“”]|^\s*\[\s*["“”]/;
/** What YAML would read without complaint, as something else: `1,250` as two things, `NaN` as text. */
const MISREAD_AS_YAML = /:\s*-?\d+,\d|[:,[]\s*(NaN|-?Infinity|None|undefined)\s*[,\]}]|[“”]|\s\/[/*]/;

/** A flag's value: JSON or YAML, or `@FILE` that holds either. Broken JSON is an error, and is not tried as YAML. */
export function valueOf(flag: string, typed: string): JsonValue {
  const path = typed.startsWith('@') ? typed.slice(1) : undefined;
  const where = path ?? flag;
  return located(where, () => {
    const text = path === undefined ? typed : decodeText(readBytes(path));
    if (path !== undefined && /^\s*$/.test(text.replace(/^[ \t]*(#.*|---[ \t]*)$/gm, ''))) {
      throw new CliError(
        `${path === '-' ? 'Standard input' : path} is empty. Put a value there, or leave ${flag} out.`,
      );
    }
    try {
      // A payload may be larger and deeper as JSON than the YAML reader allows.
      return parseJson(text);
    } catch (error) {
      if (!(error instanceof JsonSyntaxError)) throw error;
      if (isMeantAsJson(text, path)) throw notJson(where, error);
      return readYamlValue(text, '1.2');
    }
  });
}

function isMeantAsJson(text: string, path: string | undefined): boolean {
  if (/\.json$/i.test(path ?? '')) return true;
  if (!BEGINS_LIKE_JSON.test(text)) return false;
  // Typed by hand, `{"name": Ada}` means what YAML makes of it.
  return (path !== undefined && !/\.ya?ml$/i.test(path)) || MISREAD_AS_YAML.test(text);
}

export function notJson(where: string, { line, column, message }: JsonSyntaxError): CliError {
  return new CliError(`${where}:${line}:${column}: This is not JSON: ${message}.`);
}

export function located<Result>(where: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    throw new CliError(error.diagnostics.map((diagnostic) => oneLine(where, diagnostic)).join('\n'));
  }
}

export function oneLine(where: string, { line, column, message, fix = '' }: Diagnostic): string {
  return `${where}:${line}:${column}: ${message} ${fix}`.trimEnd();
}

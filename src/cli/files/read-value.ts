import { decodeText, type Diagnostic, readYamlValue, SourceError } from '../../language';
import { JsonSyntaxError, type JsonValue, parseJson } from '../../template/json';
import { CliError } from '../cli-error';
import { readBytes } from './files';

/** A flag's value: JSON or YAML, or `@FILE` that holds either. */
export function valueOf(flag: string, typed: string): JsonValue {
  const path = typed.startsWith('@') ? typed.slice(1) : undefined;
  return located(path ?? flag, () => {
    const text = path === undefined ? typed : decodeText(readBytes(path));
    try {
      // A payload may be larger and deeper as JSON than the YAML reader allows.
      return parseJson(text);
    } catch (error) {
      if (!(error instanceof JsonSyntaxError)) throw error;
      return readYamlValue(text, '1.2');
    }
  });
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

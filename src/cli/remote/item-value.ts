import { decodeText, SourceError } from '../../language';
import { JsonSyntaxError, parseJson } from '../../template/json';
import { CliError } from '../cli-error';
import { readBytes } from '../files/files';
import { located, notJson } from '../files/read-value';
import type { Upload } from './api-client';

/** The types that a template gets parsed. */
const JSON_TYPE = /^(application|text)\/json/i;
const NOT_IN_TEXT = /(?![\t\n\r\f])\p{Cc}/u;

/** `typed` is the value itself, or `@FILE`. Text is stored as UTF-8, unless the type says that it is something else. */
export function readItemValue(typed: string, type?: string): Upload {
  if (type !== undefined && !/^[!-~]+\/[ -~]+$/.test(type)) {
    throw new CliError('--type must be a media type, like application/json.');
  }
  const path = typed.startsWith('@') ? typed.slice(1) : undefined;
  const bytes = path === undefined ? Buffer.from(typed) : readBytes(path);
  if (type === undefined ? /\.json$/i.test(path ?? '') : JSON_TYPE.test(type)) {
    const where = path ?? 'the value';
    const body = located(where, () => decodeText(bytes));
    const fault = faultIn(body);
    if (fault) throw notJson(where, fault);
    return { body, type: type ?? 'application/json' };
  }
  if (type !== undefined) return { body: bytes, type };

  const text = asText(bytes);
  if (text === undefined) return { body: bytes, type: 'application/octet-stream' };
  const fault = /^\s*[[{]/.test(text) ? faultIn(text) : undefined;
  if (fault && /^[\s[]*\{\s*"/.test(text) && !/\.(ya?ml|txt|jsonl|ndjson)$/i.test(path ?? '')) {
    throw new CliError(
      `${notJson(path ?? 'the value', fault).message} Correct it, or add --type text/plain to store it as text.`,
    );
  }
  const isJson = /^\s*[[{]/.test(text) && !fault;
  return { body: text, type: isJson ? 'application/json' : 'text/plain; charset=utf-8' };
}

function faultIn(json: string): JsonSyntaxError | undefined {
  try {
    parseJson(json);
    return undefined;
  } catch (error) {
    if (error instanceof JsonSyntaxError) return error;
    throw error;
  }
}

function asText(bytes: Buffer): string | undefined {
  try {
    const text = decodeText(bytes);
    // Without a byte-order mark, UTF-16 is only a guess, and a wrong one would spoil the bytes.
    const isCertain = /^(fffe|feff|0000feff)/.test(bytes.toString('hex', 0, 4)) || !bytes.includes(0);
    return isCertain && !NOT_IN_TEXT.test(text) ? text : undefined;
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}

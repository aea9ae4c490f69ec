import { JsonSyntaxError, type JsonValue, stringifyJson } from '../../template/json';
import { readJson } from '../content';

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };
/** The keys of an attachment, and of its `fields`, whose text Slack shows. */
const ATTACHMENT_TEXTS = ['fallback', 'pretext', 'author_name', 'title', 'text', 'value', 'footer'];

/** Escapes every text of a message in which Slack would read mentions and links. */
export function escapeMessage(fields: Map<string, string>): void {
  for (const [name, value] of fields) {
    if (name === 'text' || name === 'markdown_text') fields.set(name, escapeText(value));
    if (value === '' || (name !== 'blocks' && name !== 'attachments')) continue;
    const parts = readJson(value);
    if (parts instanceof JsonSyntaxError)
      throw new Error(`${name} cannot be escaped, since it is not JSON: ${parts.message}.`);
    escapeBlocks(parts);
    if (name === 'attachments') escapeAttachments(parts);
    fields.set(name, stringifyJson(parts));
  }
}

function escapeText(text: string): string {
  return text.replace(/[&<>]/g, (mark) => ESCAPES[mark] ?? mark);
}

function escapeKeys(owner: Map<string, JsonValue>, keys: string[]): void {
  for (const key of keys) {
    const text = owner.get(key);
    if (typeof text === 'string') owner.set(key, escapeText(text));
  }
}

/** Slack reads no markup in `plain_text` or in rich text, and a button's `value` must come back as it went. */
function escapeBlocks(value: JsonValue): void {
  if (Array.isArray(value) || value instanceof Map) value.forEach(escapeBlocks);
  if (!(value instanceof Map)) return;
  const type = value.get('type');
  if (type === 'mrkdwn' || type === 'markdown') escapeKeys(value, ['text']);
  // Otherwise Slack turns a bare @channel into a mention.
  if (type === 'mrkdwn') value.set('verbatim', true);
}

function escapeAttachments(value: JsonValue): void {
  for (const attachment of [value].flat()) {
    if (!(attachment instanceof Map)) continue;
    escapeKeys(attachment, ATTACHMENT_TEXTS);
    escapeAttachments(attachment.get('fields') ?? []);
  }
}

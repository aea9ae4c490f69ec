import { randomBytes } from 'node:crypto';
import { partText } from '../../template';

// Whoever has a question's link can answer it, so the link is kept like a secret.

/** No escaping changes a token, so it is known by its shape in the events of any pack. */
const TOKEN = /cfq[\da-f]{40}/gi;
const SLOT_PREFIX = 'question:';
const MASKED_AS = 'Ask.url';

export function newLinkToken(): string {
  return `cfq${randomBytes(20).toString('hex')}`;
}

/** The id of the question whose link belongs in a secret's slot of this name. */
export function questionOf(secret: string): string | undefined {
  return secret.startsWith(SLOT_PREFIX) ? secret.slice(SLOT_PREFIX.length) : undefined;
}

/** `text` may be JSON, which stays whole. */
export function maskLinks(text: string, names: Set<string>): string {
  return text.replace(TOKEN, () => {
    names.add(MASKED_AS);
    return partText({ secret: MASKED_AS });
  });
}

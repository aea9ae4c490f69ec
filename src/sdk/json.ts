import { randomUUID } from 'node:crypto';

/** JSON text that is sent as it stands, anywhere in a payload. It keeps key order and every digit. */
export class RawJson {
  /** Throws a SyntaxError unless `text` is JSON. */
  constructor(readonly text: string) {
    JSON.parse(text);
  }
}

/** `JSON.stringify`, which also writes a RawJson and a bigint. */
export function writeJson(value: object): string {
  // New each time, so that no string in the value can imitate it.
  const marker = randomUUID();
  const texts: string[] = [];
  const json = JSON.stringify(value, (_key, member: unknown) => {
    if (!(member instanceof RawJson) && typeof member !== 'bigint') return member;
    texts.push(member instanceof RawJson ? member.text : String(member));
    return marker;
  });
  return json
    .split(`"${marker}"`)
    .map((part, index) => part + (texts[index] ?? ''))
    .join('');
}

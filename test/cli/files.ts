import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { tempDir } from '../support/cleanup';

export function folderWith(files: Record<string, string | Buffer>, folder = tempDir()) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const tracing = (name: string, text = 'one') => `name: ${name}\ndo:\n  - trace: ${text}\n`;
export const chaining = (name: string, child: string) =>
  `name: ${name}\ndo:\n  - chain: { flow: ${child} }\n`;
export const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { tempDir } from './cleanup';

/** The fenced blocks of one language on a page of the manual. */
export function blocksOf(page: string, language: string) {
  const text = readFileSync(join(__dirname, '../../docs', page), 'utf8');
  return Array.from(
    text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms')),
    ([, code]) => code!,
  );
}

/** A temporary folder with these files in it. */
export function folderWith(files: Record<string, string | Uint8Array>) {
  const folder = tempDir();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

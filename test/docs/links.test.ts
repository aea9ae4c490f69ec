import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

const ROOT = join(__dirname, '../..');
const manual = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.md'))
  .map((file) => join('docs', file));

const proseOf = (file: string) => readFileSync(resolve(ROOT, file), 'utf8').replace(/^```.*?^```/gms, '');

function linksOf(page: string) {
  const prose = proseOf(page).replace(/(`+).+?\1/g, 'code');
  return [...prose.matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)/g)].map(([, path, anchor]) => ({
    file: path ? resolve(ROOT, dirname(page), path) : resolve(ROOT, page),
    anchor,
  }));
}

function anchorsOf(file: string) {
  return [...proseOf(file).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading!
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
}

test.each(['README.md', ...manual])('every link in %s leads somewhere', (page) => {
  const broken = linksOf(page).filter(
    ({ file, anchor }) => !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test('the README, or the index of a folder, leads to every page of the manual', () => {
  const indexes = ['README.md', ...manual.filter((page) => page.endsWith('README.md'))];
  const linked = indexes.flatMap(linksOf).map(({ file }) => file);
  expect(manual.filter((page) => !linked.includes(resolve(ROOT, page)))).toEqual([]);
});

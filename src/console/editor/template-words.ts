import { TEMPLATE_NAMES } from '../../template/names';

const EVENT_FIELDS = ['Payload', 'Name', 'Pack.Name', 'Pack.Id', 'Pack.Labels', 'CreatedAt', 'ReceivedAt'];
const VARIABLES = [...EVENT_FIELDS.map((field) => `Event.${field}`), 'Context', 'Input', 'Run.Id'];

/** The values that a key has anywhere in a flow's text. */
export function writtenUnder(key: string, text: string): string[] {
  return Array.from(text.matchAll(new RegExp(`\\b${key}: +([\\w-]+)`, 'g')), ([, name = '']) => name);
}

/** What may come next in a template, in the flow's edition. `line` ends where the word begins. */
export function templateWords(text: string, line: string): readonly string[] {
  const edition = /^(?:edition|\s*"edition"): *["']?2\b/m.test(text) ? 2 : 1;
  const { filters, functions, tags, tests } = TEMPLATE_NAMES[edition];
  if (/(?<!\|)\|\s*$/.test(line)) return filters;
  if (/\{%-?\s*$/.test(line)) return tags;
  if (/\bis\s+(not\s+)?$/.test(line)) return tests;
  return [
    ...VARIABLES,
    ...(/^batch:/m.test(text) ? ['Events'] : []),
    ...(/\bnotify:/.test(text) ? ['Ask.url'] : []),
    ...writtenUnder('as', text),
    ...writtenUnder('for', text),
    ...functions,
  ];
}

import { shorten } from '../../engine/context';
import type { Flow } from '../../engine/flow';
import { flowGraph } from './graph';
import type { GraphNode } from './graph-parts';

const LONGEST_CAPTION = 80;

const ROUND: [string, string] = ['([', '])'];
const DECISION: [string, string] = ['{{', '}}'];
const SHAPES: Partial<Record<GraphNode['type'], [open: string, close: string]>> = {
  trigger: ROUND,
  start: ROUND,
  exit: ROUND,
  fail: ROUND,
  end: ROUND,
  ask: ['[/', '/]'],
  store: ['[(', ')]'],
  catch: ['[/', '/]'],
  chain: ['[[', ']]'],
  if: DECISION,
  switch: DECISION,
  while: DECISION,
  for: DECISION,
};

/** The flow as a Mermaid flowchart. */
export function mermaidOf(flow: Flow): string {
  const { nodes, edges } = flowGraph(flow);
  const lines = [
    ...nodes.map(({ id, type, label, detail }) => {
      const [open, close] = SHAPES[type] ?? ['[', ']'];
      return `${id}${open}"${[label, ...(detail ? [detail] : [])].map(escape).join('<br>')}"${close}`;
    }),
    ...edges.map(({ from, to, label, exceptional }) => {
      return `${from} ${exceptional ? '-.->' : '-->'}${label === undefined ? '' : `|"${escape(label)}"|`} ${to}`;
    }),
  ];
  return `flowchart TD\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

/** Mermaid reads HTML, Markdown, icons, formulas and its own directives in a label, so all but plain text is a code. */
function escape(text: string): string {
  const line =
    shorten(text, LONGEST_CAPTION)
      .replace(/[\s\p{Cc}\p{Cf}]+/gu, ' ')
      .trim() || '(empty)';
  // It finds "$$", "\n" and ":fa-" even in codes, so a space of no width parts them.
  return line
    .replace(/\$(?=\$)|\\(?=n)|:(?=fa-)/g, '$&\u200b')
    .replace(
      /[^\p{L}\p{N} .,'{}()/=?!…-]|^-|(?<=^\d+)[.)]|(?<=direction) /gu,
      (character) => `#${character.codePointAt(0) ?? 0};`,
    );
}

import { shorten } from './context';
import type { Waiting } from './run';
import type { Launch } from './turn';

// Users' text, made fit for Temporal and its Web UI.

export const FLOW_ATTRIBUTE = 'CatchflowFlow';
export const TRIGGER_ATTRIBUTE = 'CatchflowTrigger';

const MOST_WAITS_SHOWN = 20;

/** Protocol buffers refuse a lone surrogate, and PostgreSQL a NUL. */
export function printable(text: string): string {
  return text.replace(/(?!\n)[\p{Cc}\p{Cs}]/gu, '\ufffd');
}

function oneLine(text: string): string {
  return printable(text.replace(/[\t\r\n]+/g, ' '));
}

/** Temporal allows a summary 400 bytes. */
export function summaryOf(text: string): string {
  return shorten(oneLine(text), 120);
}

/** A name for an activity or a signal, which Temporal on PostgreSQL allows 255 bytes. */
export function nameOf(text: string): string {
  return shorten(oneLine(text), 80);
}

/**
 * The Web UI reads a workflow's summary and details as Markdown. This escapes no more than it must: the UI's renderer
 * leaves the backslash before some characters, and its timeline shows a child's summary unrendered.
 */
function markdownOf(text: string, length: number): string {
  return shorten(oneLine(text).trim(), length)
    .replace(/[\\`*[\]<>&~|$:{]|^[#+-]|-(?=-)|(?<=^\d+)[.)]/g, '\\$&')
    .replace(/(?<![a-z\d])_|_(?![a-z\d])/gi, '\\_');
}

/** Outside a code span the Web UI would curl quotes and join dashes, which matters in a `match` value. */
function codeOf(text: string, length: number): string {
  const code = shorten(oneLine(text), length);
  const fence = '`'.repeat(1 + Math.max(0, ...(code.match(/`+/g) ?? []).map((run) => run.length)));
  return `${fence} ${code} ${fence}`;
}

export function describeWaiting(waitingFor: Waiting[]): string {
  const lines = waitingFor.slice(0, MOST_WAITS_SHOWN).map(({ description, line, step, pass, until }) => {
    const place = line === undefined ? step && ` in step ${markdownOf(step, 60)}` : ` at line ${line}`;
    const deadline = until === undefined ? '' : `, until ${timeOf(until)}`;
    return `- ${codeOf(description, 200)}${place ?? ''}${pass === undefined ? '' : ` (${markdownOf(pass, 60)})`}${deadline}`;
  });
  if (waitingFor.length > lines.length) lines.push(`- and ${waitingFor.length - lines.length} more`);
  return lines.length > 0 ? `Waiting for:\n\n${lines.join('\n')}` : '';
}

function timeOf(time: number): string {
  return new Date(time)
    .toISOString()
    .replace('T', ' ')
    .replace(/\.\d+Z/, ' UTC');
}

/** How a run's workflow is labelled, whether the relay starts it or its parent does. */
export function labelsOf({ start: { flow }, trigger }: Launch): {
  attributes: [name: string, value: string][];
  staticSummary: string;
  staticDetails: string | undefined;
} {
  return {
    attributes: [
      [FLOW_ATTRIBUTE, shorten(printable(flow.name), 255)],
      [TRIGGER_ATTRIBUTE, shorten(printable(trigger), 255)],
    ],
    staticSummary: markdownOf(`${flow.name}, started by ${trigger}`, 100),
    staticDetails: flow.description && markdownOf(flow.description, 4000),
  };
}

import { shorten } from './context';
import type { Waiting } from './run';
import type { Launch } from './turn';

// Users' text, made fit for Temporal and its Web UI.

export const FLOW_ATTRIBUTE = 'CatchflowFlow';
export const TRIGGER_ATTRIBUTE = 'CatchflowTrigger';

/** Protocol buffers refuse a lone surrogate, and PostgreSQL a NUL. */
export function printable(text: string): string {
  return text.replace(/(?!\n)[\p{Cc}\p{Cs}]/gu, '\ufffd');
}

/** Temporal allows a summary 400 bytes. */
export function summaryOf(text: string): string {
  return shorten(printable(text).replaceAll('\n', ' '), 120);
}

/** The Web UI reads a workflow's summary and details as Markdown. */
export function markdownOf(text: string, length = 300): string {
  return shorten(printable(text).replaceAll('\n', ' '), length).replace(/[\\`*_[\]<>&~|#!@:$]/g, '\\$&');
}

export function describeWaiting(waitingFor: Waiting[]): string {
  const lines = waitingFor.slice(0, 20).map(({ description, line, step, until }) => {
    const place = line === undefined ? step && `step ${step}` : `line ${line}`;
    const deadline = until === undefined ? '' : `, until ${new Date(until).toISOString()}`;
    return `- ${markdownOf(place ? `${description} (${place})` : description, 200)}${deadline}`;
  });
  return lines.length > 0 ? `Waiting for:\n\n${lines.join('\n')}` : '';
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

import { shorten } from '../../engine/context';

export const LONGEST_QUOTED = 120;

/** A flow's template could not be rendered, or gave something of no use. The message is for the flow's author. */
export class RenderError extends Error {
  override readonly name = 'RenderError';
}

export const quote = (text: string): string => JSON.stringify(shorten(text, LONGEST_QUOTED));

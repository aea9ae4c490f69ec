import type { TemplateText } from '../../engine/flow';
import { JsonNumber, type Value } from '../../template';
import { quote, RenderError } from './render-error';

/** With the flow's own JSON around it, a value stays within what `parseStored` and the packs can read. */
const DEEPEST = 1024;

/**
 * The least that a template's value takes as JSON, in characters. It refuses one that is nested too deeply: inputs,
 * outputs and context entries can be passed round and round, and be wrapped once more each time.
 */
export function measure(source: TemplateText, value: Value, depth = 0): number {
  if (typeof value === 'string') return value.length;
  if (value instanceof JsonNumber) return value.text.length;
  if (!(value instanceof Map || Array.isArray(value))) return 1;
  if (depth === DEEPEST)
    throw new RenderError(`${quote(source)} gave a value that is nested more than ${DEEPEST} levels deep.`);
  let length = 1;
  if (Array.isArray(value))
    for (const item of value as Value[]) length += 1 + measure(source, item, depth + 1);
  else
    for (const [key, member] of value as Map<string, Value>)
      length += key.length + measure(source, member, depth + 1);
  return length;
}

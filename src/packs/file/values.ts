import { z } from 'zod';
import * as formats from '../../settings/formats';

/** A value that is written as a setting's is. */
function formatted<Value>(format: formats.Format<Value>): z.ZodType<Value, string> {
  return z.string().transform((text, context) => {
    const value = format.parse(text.trim());
    if (value === undefined) context.addIssue({ code: 'custom', message: `it must be ${format.expected}` });
    return value as Value;
  });
}

/** Milliseconds, from text such as `90s`. */
export function duration(leastMs: number, mostMs: number): z.ZodType<number, string> {
  return formatted(formats.duration(leastMs, mostMs));
}

/** Bytes, from text such as `2MB`. */
export function size(least: string, most: string): z.ZodType<number, string> {
  return formatted(formats.size(least, most));
}

/** Without a closing slash. */
export const httpUrl = formatted(formats.httpUrl);

export const text = z.string().min(1, { error: 'it cannot be empty' });

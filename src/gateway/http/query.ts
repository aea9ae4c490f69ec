import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { Problem } from './problem';

export function queryInteger(least: number, most: number): z.ZodCoercedNumber {
  const error = `it must be a whole number from ${least} to ${most}`;
  return z.coerce.number({ error }).int({ error }).min(least, { error }).max(most, { error });
}

export const queryFlag = z.enum(['true', 'false'], 'it must be true or false').optional();

export const queryTime = z
  .union(
    [z.iso.datetime({ offset: true }), z.iso.date()],
    'it must be a time such as 2030-01-31T12:00:00Z, with + as %2B',
  )
  .optional();

/** An empty parameter counts as absent, and of a repeated one the first counts, as in Flyte. */
export function readQuery<Schema extends z.ZodObject>(
  request: FastifyRequest,
  schema: Schema,
): z.output<Schema> {
  const query = request.query as Record<string, string | string[] | undefined>;
  const given: Record<string, string> = {};
  for (const name in schema.shape) {
    const values = query[name];
    const value = Array.isArray(values) ? values[0] : values;
    if (value) given[name] = value;
  }
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(
    ({ path, message }) => `The query parameter "${String(path[0])}" is not valid: ${message}.`,
  );
  throw Problem.invalid([...new Set(faults)].join(' '));
}

/** A bare `?name` counts as true, though other empty parameters count as absent: `?dryRun` must not save. */
export function isFlagSet(request: FastifyRequest, name: string): boolean {
  const { [name]: value } = readQuery(request, z.object({ [name]: queryFlag }));
  return value === undefined ? name in (request.query as object) : value === 'true';
}

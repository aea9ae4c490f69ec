import type { FastifyInstance } from 'fastify';
import type { Entries } from '../../engine/flow';
import { writeYaml } from '../../language';
import { JsonNumber, parseJson } from '../../template';
import { prefersYaml } from './media-type';

/** Users' JSON inside an answer. It is written as it is, so its key order and digits are kept. */
export class JsonText {
  constructor(readonly text: string) {}
}

/**
 * What a controller returns: plain data, which may hold `JsonText`, `JsonValue`s and Maps at any depth.
 * Undefined fields are left out. Use a Map wherever users chose the keys.
 */
export type ResponseBody = object;

type UsersValue = 'payload' | 'input' | 'output' | 'inputs' | 'fields';

/** One of the API's answers as a controller gives it: users' values are `JsonText`, and their keys are in Maps. */
export type Written<Shape> = Shape extends string[]
  ? Shape
  : Shape extends (infer Member)[]
    ? Written<Member>[]
    : Shape extends object
      ? string extends keyof Shape
        ? Map<string, Shape[keyof Shape]>
        : { [Key in keyof Shape]: Key extends UsersValue ? JsonText : Written<Shape[Key]> }
      : Shape;

export function labelsResponse(entries: Entries): Map<string, string> | undefined {
  return entries.length > 0 ? new Map(entries) : undefined;
}

/** Flyte leaves out empty lists and texts. */
export function unlessEmpty<Value extends { length: number }>(value: Value | undefined): Value | undefined {
  return value?.length ? value : undefined;
}

export function timeResponse(milliseconds: number): string;
export function timeResponse(milliseconds: number | undefined): string | undefined;
export function timeResponse(milliseconds: number | undefined): string | undefined {
  return milliseconds === undefined ? undefined : new Date(milliseconds).toISOString();
}

export function toJson(value: unknown): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? null);
  if (value instanceof JsonText || value instanceof JsonNumber) return value.text;
  if (Array.isArray(value)) return `[${value.map(toJson).join(',')}]`;
  const entries: Iterable<[string, unknown]> = value instanceof Map ? value : Object.entries(value);
  const members: string[] = [];
  for (const [key, member] of entries) {
    if (member !== undefined) members.push(`${JSON.stringify(key)}:${toJson(member)}`);
  }
  return `{${members.join(',')}}`;
}

/** An answer wraps users' values, and an input may wrap a payload, each as deep as a body may be. */
const DEEPEST_ANSWER = 2048;

export function toYaml(value: unknown): string {
  return writeYaml(parseJson(toJson(value), { maxDepth: DEEPEST_ANSWER }));
}

/** Writes each `Answer` as JSON or YAML, by the Accept header. Strings and bytes are sent as they are. */
export function serializeResponses(server: FastifyInstance): void {
  server.addHook('preSerialization', (request, reply, payload, done) => {
    const yaml = prefersYaml(request.headers.accept);
    if (yaml) reply.type('application/x-yaml; charset=utf-8');
    reply.header('vary', 'Accept').serializer(yaml ? toYaml : toJson);
    done(null, payload);
  });
}

import { applyDecorators, HttpCode } from '@nestjs/common';
import {
  ApiHeader,
  ApiOperation,
  type ApiOperationOptions,
  ApiQuery,
  ApiResponse,
  ApiTags,
  getSchemaPath,
  type SchemaObject,
} from '@nestjs/swagger';
import { z } from 'zod';

export const timeSchema = z.string().meta({ format: 'date-time' });
export const linksSchema = z.array(z.object({ href: z.string(), rel: z.string() }));

/** A schema stands for a body in JSON; the document's head says that YAML will do. Any other body is given as OpenAPI schemas by media type. */
type Content = z.ZodType | Record<string, SchemaObject | { $ref: string }>;

interface RouteDescription {
  /** `tag/operationId`. Links lead to it in the API browser, so it never changes. */
  id: `${string}/${string}`;
  summary: string;
  description?: string;
  /** The schema that the route gives to `readQuery`. */
  query?: z.ZodObject;
  /** Whether it honours Idempotency-Key. */
  idempotent?: true;
  body?: Content;
  /** By status. The lowest is the one sent unless the route sets another; from 400 on, the body is a problem. */
  answers: Record<number, string | [description: string, body: Content]>;
}

/** Describes a route for OpenAPI, and sets its status. */
export function Route(route: RouteDescription): MethodDecorator {
  const { summary, description, query, body, answers } = route;
  const [tag = '', operationId] = route.id.split('/');
  const operation: ApiOperationOptions = { operationId, summary, description };
  if (body) operation.requestBody = { required: true, content: contentOf(body) };
  const idempotencyKey = {
    name: 'Idempotency-Key',
    required: false,
    description: 'A repeat with the same key gets the same answer and does nothing.',
  };
  return applyDecorators(
    HttpCode(Math.min(...Object.keys(answers).map(Number))),
    ApiTags(tag),
    ApiOperation(operation),
    ...(query ? queryParameters(query) : []),
    ...(route.idempotent ? [ApiHeader(idempotencyKey)] : []),
    ...Object.entries(answers).map(([status, answer]) => response(Number(status), answer)),
  );
}

export function openApiSchema(schema: z.ZodType): SchemaObject {
  const { $schema, ...described } = z.toJSONSchema(schema, {
    io: 'input',
    unrepresentable: 'any',
  });
  return described as SchemaObject;
}

function contentOf(content: Content): Record<string, { schema: SchemaObject | { $ref: string } }> {
  if (content instanceof z.ZodType) return { 'application/json': { schema: openApiSchema(content) } };
  return Object.fromEntries(Object.entries(content).map(([type, schema]) => [type, { schema }]));
}

function queryParameters(query: z.ZodObject): MethodDecorator[] {
  return Object.entries<z.ZodType>(query.shape).map(([name, parameter]) => {
    const { description, ...schema } = openApiSchema(parameter);
    return ApiQuery({ name, description, schema, required: !parameter.safeParse(undefined).success });
  });
}

function response(status: number, answer: RouteDescription['answers'][number]): MethodDecorator {
  const problem =
    status >= 400 ? { 'application/problem+json': { $ref: getSchemaPath('Problem') } } : undefined;
  const [description, body] = typeof answer === 'string' ? [answer, problem] : answer;
  return ApiResponse({ status, description, content: body && contentOf(body) });
}

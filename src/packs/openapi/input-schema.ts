import type { JsonSchema } from '../../sdk/json-schema';
import { listOf, type Node, nodeOf, resolve, stringOf } from './document';
import type { Operation, Parameter } from './operations';

/** A document's schemas refer to each other in circles, and some would unfold into megabytes. */
const DEEPEST = 3;
const MOST_NODES = 400;
const LONGEST_DESCRIPTION = 120;
const TYPES = ['string', 'number', 'integer', 'boolean', 'array', 'object', 'null'];

/**
 * What a command registers and checks: its parameters in full, and an outline of its body. Documents are often stricter
 * than their APIs, so the outline has only types, choices and the body's own required keys.
 */
export function inputSchemaOf(
  { summary, parameters, body, contentType }: Operation,
  document: Node,
): JsonSchema {
  const outliner = new Outliner(document);
  const describe = ({ schema, description }: Parameter): JsonSchema => ({
    ...outliner.outline(schema, 1),
    description: shorten(description),
  });
  const properties = Object.fromEntries(parameters.map((parameter) => [parameter.key, describe(parameter)]));
  const required = parameters.filter((parameter) => parameter.required).map(({ key }) => key);
  // XML and the like are written as text, whatever their schema says.
  if (body)
    properties.body = /json|form|\*/i.test(contentType ?? 'json') ? outliner.outline(body.schema, 0) : {};
  if (body?.required) required.push('body');
  return { type: 'object', description: shorten(summary), properties, required, additionalProperties: false };
}

class Outliner {
  private nodes = 0;

  constructor(private readonly document: Node) {}

  outline(given: unknown, depth: number): JsonSchema {
    const schema = resolve(given, this.document);
    // A file may be text or a map.
    if (!schema || schema.format === 'binary' || schema.type === 'file' || ++this.nodes > MOST_NODES)
      return {};
    const types = [schema.type].flat().filter((type) => TYPES.includes(type as string));
    const isEither = schema.format === 'int-or-string';
    const choices = listOf(schema.enum);
    const outline: JsonSchema = {
      ...(types.length > 0 && !isEither && { type: types.length === 1 ? types[0] : types }),
      ...(choices.length > 0 && choices.every((choice) => fitsTypes(choice, types)) && { enum: choices }),
      ...(depth < DEEPEST && this.members(schema, depth)),
    };
    const branches = (list: unknown): JsonSchema[] =>
      listOf(list).map((branch) => this.outline(branch, depth));
    // Outlines overlap where their schemas did not, so `oneOf` would refuse what fits.
    const [anyOf, allOf] = [branches(schema.anyOf ?? schema.oneOf), branches(schema.allOf)];
    if (anyOf.length > 0) outline.anyOf = anyOf;
    if (allOf.length > 0) outline.allOf = allOf;
    return schema.nullable === true ? orNull(outline) : outline;
  }

  private members(schema: Node, depth: number): JsonSchema {
    const all = Object.entries(nodeOf(schema.properties));
    const readOnly = all
      .filter(([, member]) => resolve(member, this.document)?.readOnly === true)
      .map(([key]) => key);
    const required = [...new Set(listOf(schema.required))].filter(
      (key) => typeof key === 'string' && !readOnly.includes(key),
    );
    const properties = all
      .filter(([key]) => !readOnly.includes(key))
      .map(([key, member]): [string, JsonSchema] => {
        const outline = this.outline(member, depth + 1);
        const description =
          depth === 0 ? shorten(stringOf(resolve(member, this.document)?.description)) : undefined;
        // Many APIs take null to clear a field, and Swagger 2 has no way to say so.
        return [
          key,
          { ...(required.includes(key) && this.document.openapi ? outline : orNull(outline)), description },
        ];
      });
    return {
      ...(properties.length > 0 && { properties: Object.fromEntries(properties) }),
      ...(required.length > 0 && depth === 0 && { required }),
      ...(schema.items !== undefined && { items: this.outline(schema.items, depth + 1) }),
    };
  }
}

/** Generators write `enum: ['1', '2']` for an integer, which nothing could fit. */
function fitsTypes(choice: unknown, types: unknown[]): boolean {
  const type = typeof choice;
  return (
    choice === null ||
    types.length === 0 ||
    types.includes(type) ||
    (type === 'number' && types.includes('integer'))
  );
}

function orNull(schema: JsonSchema): JsonSchema {
  const { type, enum: choices, anyOf, allOf } = schema;
  if (anyOf ?? allOf) return { anyOf: [schema, { type: 'null' }] };
  return {
    ...schema,
    ...(type !== undefined && { type: [...new Set([type, 'null'].flat())] }),
    ...(choices !== undefined && { enum: [...new Set([...listOf(choices), null])] }),
  };
}

function shorten(description: string | undefined): string | undefined {
  const [sentence] = description?.trim().split(/(?<=\w\w\.)\s|\n/, 1) ?? [];
  return sentence && sentence.length > LONGEST_DESCRIPTION
    ? `${sentence.slice(0, LONGEST_DESCRIPTION - 1)}…`
    : sentence;
}

import { asSchema, type JsonSchema, partsOf, typesOf } from '../../sdk/json-schema';

const DEEPEST = 3;

interface InputKey {
  /** With dots, as in `body.title`. */
  path: string;
  required: boolean;
  type: string;
  description: string;
}

/** The keys of a command's input, as its JSON Schema has them, each followed by those inside it. */
export function inputKeys(
  root: JsonSchema,
  deepest = DEEPEST,
  schema: unknown = root,
  above = '',
): InputKey[] {
  if (deepest === 0) return [];
  const parts = partsOf([schema], root);
  const required = parts.flatMap((part) =>
    Array.isArray(part.required) ? (part.required as unknown[]) : [],
  );
  const members = new Map(parts.flatMap(({ properties }) => Object.entries(asSchema(properties) ?? {})));
  return [...members].flatMap(([key, member]) => {
    const own = partsOf([member], root);
    const choices = own.flatMap((part) => (Array.isArray(part.enum) ? (part.enum as unknown[]) : []));
    const kinds = (choices.length > 0 ? choices : [...typesOf(own)])
      .map(String)
      .filter((kind) => kind !== 'null');
    const row = {
      path: above + key,
      required: required.includes(key),
      type: kinds.join(' | ') || 'any',
      description: describe(own),
    };
    return [row, ...inputKeys(root, deepest - 1, member, `${row.path}.`)];
  });
}

export function describe(parts: JsonSchema[]): string {
  return parts.map(({ description }) => description).find((text) => typeof text === 'string') ?? '';
}

interface Issue {
  message: string;
  path?: readonly (PropertyKey | { key: PropertyKey })[];
}

type Verdict = { value: unknown; issues?: undefined } | { issues: readonly Issue[] };

/** The part of https://standardschema.dev that checks a value. */
interface StandardSchema {
  '~standard': { validate(value: unknown): Verdict | Promise<Verdict> };
}

/** What a handler receives: the schema's output, or `unknown` without a schema. */
export type OutputOf<Schema> = Schema extends {
  '~standard': { types?: { output: infer Output } | undefined };
}
  ? Output
  : unknown;

export function isStandardSchema(schema: unknown): schema is StandardSchema {
  return (
    typeof (schema as Partial<StandardSchema> | null | undefined)?.['~standard']?.validate === 'function'
  );
}

export async function checkInput(schema: unknown, input: unknown): Promise<unknown> {
  if (!isStandardSchema(schema)) return input;
  const verdict = await schema['~standard'].validate(input);
  if (!verdict.issues) return verdict.value;
  throw new Error(`The input is not valid. ${verdict.issues.map(describeIssue).join('; ')}`);
}

function describeIssue({ path = [], message }: Issue): string {
  const keys = path.map((segment) => String(typeof segment === 'object' ? segment.key : segment));
  return `${['input', ...keys].join('.')}: ${message}`;
}

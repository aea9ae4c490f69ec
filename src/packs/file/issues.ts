import type { z } from 'zod';
import { likelyMeant, quote, suggest } from '../../language/diagnostics';
import type { Field } from '../../language/yaml/field';
import { asSchema, type JsonSchema, memberSchemas, partsOf } from '../../sdk/json-schema';

type Issue = z.core.$ZodIssue;

const KINDS: Record<string, string> = {
  string: 'text',
  object: 'a map',
  record: 'a map',
  array: 'a list',
  tuple: 'a list',
  int: 'a whole number',
  boolean: 'true or false',
};

/** Of a union's branches, only the one that came nearest to fitting has anything useful to say. */
export function significantIssues(issues: Issue[], ignore: (issue: Issue) => boolean = () => false): Issue[] {
  return issues.flatMap((issue) => {
    if (issue.code !== 'invalid_union' || issue.errors.length === 0) return ignore(issue) ? [] : [issue];
    const branches = issue.errors.map((branch) =>
      significantIssues(
        branch.map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] })),
        ignore,
      ),
    );
    const distance = (branch: Issue[]): number =>
      branch.reduce((sum, { path }) => sum + (path.length === issue.path.length ? 10 : 1), 0);
    return branches.reduce((nearest, branch) => (distance(branch) < distance(nearest) ? branch : nearest));
  });
}

/** The field at a path. If there is none, the last one on the way, and the key that it lacks. */
export function pathOf(map: Field, path: PropertyKey[]): { field: Field; missing?: string } {
  let field = map;
  for (const key of path) {
    const { kind } = field.node;
    const next =
      kind === 'list'
        ? field.items()[Number(key)]
        : kind === 'map' && field.entries().find((entry) => entry.key === key);
    if (!next) return { field, missing: String(key) };
    field = next;
  }
  return { field };
}

/** Completes a sentence, as in "it must be a list". */
export function describeIssue(issue: Issue): string {
  if (!/^(Invalid|Too) /.test(issue.message)) return issue.message.replace(/\.$/, '');
  if (issue.code === 'invalid_type') return `it must be ${KINDS[issue.expected] ?? `a ${issue.expected}`}`;
  if (issue.code === 'invalid_value') return `it must be one of ${issue.values.map(String).join(', ')}`;
  if (issue.code === 'too_small' && issue.origin !== 'number' && issue.minimum === 1)
    return 'it cannot be empty';
  if (issue.code === 'too_small' && issue.origin === 'number') return `it must be at least ${issue.minimum}`;
  if (issue.code === 'too_big' && issue.origin === 'number') return `it must be at most ${issue.maximum}`;
  if (issue.code === 'invalid_key') return issue.issues.map(describeIssue).join(', and ');
  return issue.message;
}

export function reportIssue(map: Field, issue: Issue, schema: JsonSchema, otherKeys: string[]): void {
  const { field, missing } = pathOf(map, issue.path);
  const partsAt = (path: PropertyKey[]): JsonSchema[] =>
    path.reduce(
      (parts, key) => partsOf(memberSchemas(parts, key as string | number), schema),
      partsOf([schema], schema),
    );

  if (issue.code === 'unrecognized_keys') {
    const own = partsAt(issue.path).flatMap(({ properties }) => Object.keys(asSchema(properties) ?? {}));
    const known = [...own, ...(field === map ? otherKeys : [])];
    for (const key of issue.keys) {
      const message = `${quote(key)} is not a key of ${field.label}.`;
      pathOf(field, [key]).field.report('error', message, suggest(key, known, 'Its keys are'), 'key');
    }
  } else if (missing !== undefined) {
    // A misspelt key has been reported already, with its near miss.
    if (field.node.kind === 'map' && field.entries().some(({ key }) => likelyMeant(key, [missing]))) return;
    const [{ description } = {}] = partsAt(issue.path);
    const meaning = typeof description === 'string' ? `Add it. ${description}` : 'Add it.';
    const fix =
      issue.code === 'custom'
        ? issue.message.replace(/^./, (first) => first.toUpperCase()).replace(/\.?$/, '.')
        : meaning;
    field.report('error', `${quote(missing)} is missing from ${field.label}.`, fix, 'key');
  } else {
    const place = field === map ? 'key' : undefined;
    field.report('error', `${field.label} is not valid: ${describeIssue(issue)}.`, undefined, place);
  }
}

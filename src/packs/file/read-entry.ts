import type { z } from 'zod';
import { quote } from '../../language/diagnostics';
import type { Field } from '../../language/yaml/field';
import { convert } from '../../sdk/convert';
import { type JsonValue, stringifyJson } from '../../template/json';
import { inputSchemaOf } from '../check-input';
import { describeIssue, pathOf, reportIssue, significantIssues } from './issues';
import type { Entry } from './packs-file';

const CREDENTIAL = /^(secret|password|passphrase|bearer|token|apiKey|clientSecret|authorization)$/i;

/** Checks some of a map's keys against a schema, and reports each problem at its place. */
export function readEntry<Schema extends z.ZodObject>(
  map: Field,
  fields: Field[],
  schema: Schema,
  otherKeys: string[] = [],
): Entry<z.output<Schema>> {
  const jsonSchema = inputSchemaOf(schema);
  const filled = (secret: (name: string, field: Field) => string): Record<string, unknown> => {
    const value = new Map(fields.map((field) => [field.key, valueOf(field, secret)]));
    return JSON.parse(stringifyJson(convert(value, [jsonSchema], jsonSchema))) as Record<string, unknown>;
  };
  const secrets = new Map<string, string>();
  const written = filled((name, field) => {
    secrets.set(field.path, name);
    return `[secret ${name}]`;
  });
  fields.forEach(warnOfCredentials);

  const secretAt = (issue: z.core.$ZodIssue): string | undefined =>
    secrets.get(pathOf(map, issue.path).field.path);
  // What a secret holds is known only to the server, but text will never do for a map or a list.
  const dependsOnSecret = (issue: z.core.$ZodIssue): boolean =>
    secretAt(issue) !== undefined &&
    !(issue.code === 'invalid_type' && /object|record|array/.test(issue.expected));
  for (const issue of significantIssues(schema.safeParse(written).error?.issues ?? [], dependsOnSecret)) {
    reportIssue(map, issue, jsonSchema, otherKeys);
  }

  return {
    written,
    read(secret) {
      const { data, error } = schema.safeParse(filled(secret));
      if (!error) return data;
      const problems = significantIssues(error.issues).map((issue) => {
        const name = secretAt(issue);
        const place = pathOf(map, issue.path).field.path;
        return `${name ? `The secret ${name} does not fit ${place}` : `${place} is not valid`}: ${describeIssue(issue)}.`;
      });
      throw new Error(problems.join(' '));
    },
  };
}

function valueOf(field: Field, secret: (name: string, field: Field) => string): JsonValue {
  if (field.node.kind === 'scalar') return field.json();
  if (field.node.kind === 'list') return field.items().map((item) => valueOf(item, secret));
  const reference = referenceIn(field);
  if (!reference) return new Map(field.entries().map((member) => [member.key, valueOf(member, secret)]));
  const name = reference.text();
  if (!/^\w+$/.test(name)) {
    reference.error(
      "This is not a secret's name.",
      'Write its name in letters, digits and _, and keep its value outside this file.',
    );
  }
  return secret(name, field);
}

function referenceIn(field: Field): Field | undefined {
  const [only, ...others] = field.node.kind === 'map' ? field.entries() : [];
  return only?.key === 'secret' && others.length === 0 && only.node.kind === 'scalar' ? only : undefined;
}

function warnOfCredentials(field: Field): void {
  const { node, key } = field;
  if (node.kind === 'list') field.items().forEach(warnOfCredentials);
  else if (node.kind === 'map') (referenceIn(field) ? [] : field.entries()).forEach(warnOfCredentials);
  else if (/\{\{\s*secret\(/.test(node.text)) {
    field.error('The packs file has no templates.', 'Write { secret: NAME } in place of the whole text.');
  } else if (!field.isNull && (CREDENTIAL.test(key) || /^[\w+]+:\/\/[^/@:]*:[^/@]+@/.test(node.text))) {
    const fix = `Write ${key}: { secret: NAME }, and give the server CATCHFLOW_SECRET_NAME.`;
    field.warn(
      `${quote(key)} is used as it is written here, where anyone who has the file can read it.`,
      fix,
    );
  }
}

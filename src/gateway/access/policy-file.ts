import { readFileSync } from 'node:fs';
import { isSeq, LineCounter, parseDocument } from 'yaml';
import { z } from 'zod';
import { decodeText } from '../../language';
import { describeError } from '../../logging';
import { nameSetting, StartupError } from '../../settings';
import { nearMiss } from '../../template';
import { PathPattern } from './path-pattern';
import type { PolicyEntry } from './policy';

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'CONNECT', 'TRACE'] as const;

const notPath = { error: '"path" must begin with a slash, like /v1/flows/:name' };
const notMethods = { error: `"methods" must be a list of some of ${METHODS.join(', ')}` };
const notClaims = { error: '"claims" must give each claim a list of values, like { groups: [dev] }' };

const entrySchema = z.looseObject(
  {
    path: z
      .string(notPath)
      .startsWith('/', notPath)
      .refine((path) => !/\*[^*/]/.test(path), { error: 'a * in "path" must end its segment' }),
    methods: z.array(z.enum(METHODS, notMethods), notMethods).nullish(),
    claims: z.record(z.string(), z.array(z.string(notClaims), notClaims).nullable(), notClaims).nullish(),
  },
  { error: 'an entry must be a map with "path", and optionally "methods" and "claims"' },
);
const KEYS = Object.keys(entrySchema.shape);

/** Throws a StartupError that lists every fault. `warn` hears of what is allowed but can hardly be meant. */
export function readPolicyFile(file: string, warn: (message: string) => void): PolicyEntry[] {
  const entries: PolicyEntry[] = [];
  const faults: string[] = [];
  for (const { line, value } of readList(file)) {
    const at = (message: string): string => `${file}, line ${line}: ${message}.`;
    const { data, error } = entrySchema.safeParse(value);
    faults.push(...new Set(error?.issues.map(({ message }) => at(message))));
    if (!data) continue;

    for (const key of Object.keys(data).filter((key) => !KEYS.includes(key))) {
      // Flyte ignores it, and so a slip in "claims" leaves the route open.
      const meant = nearMiss(key, KEYS);
      if (meant) faults.push(at(`${JSON.stringify(key)} is not a key of the policy. Write "${meant}"`));
      else if (!data.claims && typeof data[key] !== 'string') {
        faults.push(
          at(`the entry has no "claims", and so would be open. Put ${JSON.stringify(key)} under that key`),
        );
      } else warn(at(`the key ${JSON.stringify(key)} is ignored`));
    }
    const claims: PolicyEntry['claims'] = Object.entries(data.claims ?? {}).map(([name, values]) => [
      name,
      values ?? [],
    ]);
    const pattern = new PathPattern(data.path);
    for (const name of claims.flat(2).filter((text) => text.startsWith(':') && !pattern.has(text))) {
      warn(at(`${name} is not in the path ${data.path}, so no token can match it`));
    }
    entries.push({ path: data.path, methods: data.methods ?? undefined, claims });
  }
  if (faults.length > 0) throw new StartupError(faults.join('\n'));
  return entries;
}

function readList(file: string): { line: number; value: unknown }[] {
  const lineCounter = new LineCounter();
  try {
    // Scalars stay as typed, so that a group named 007 is not the number 7.
    const document = parseDocument(decodeText(readFileSync(file), undefined), {
      schema: 'failsafe',
      customTags: ['null'],
      merge: true,
      lineCounter,
    });
    const [error] = document.errors;
    if (error) throw new Error(error.message.replace(/:?\n.*/s, ''));
    const { contents } = document;
    if (!isSeq(contents)) throw new Error('it must be a YAML list, with entries like "- path: /health"');
    const values = document.toJS() as unknown[];
    return contents.items.map(({ range }, index) => ({
      line: lineCounter.linePos(range[0]).line,
      value: values[index],
    }));
  } catch (error) {
    throw new StartupError(
      `Cannot read the policy ${file}, which ${nameSetting('authPolicyPath')} names: ${describeError(error)}.`,
    );
  }
}

import { type Completion, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import type { FlowSource, FlowSummary, Pack } from '../../api/responses';
import { request } from '../api/client';
import { queryClient } from '../api/queries';
import { path } from '../navigation';
import { missingKeys, type Schema, schemasAt } from './schema-walk';
import { templateWords, writtenUnder } from './template-words';
import { type Place, placeAt } from './yaml-place';

function get<Answer>(route: string): Promise<Answer> {
  return queryClient.query({
    queryKey: ['completion', route],
    queryFn: async () => (await (await request('GET', route)).json()) as Answer,
    staleTime: 10_000,
  });
}

const flowSchema = (): Promise<Schema> => get('/v1/schemas/flow');

function choices(labels: readonly string[], type: string): Completion[] {
  return [...new Set(labels)].map((label) => ({ label, type }));
}

/** Keys from the server's schema; packs, events, commands, flows and their inputs from what it has; the rest from the text. */
export async function completeFlow(context: CompletionContext): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  const word = context.matchBefore(/[\w.]*/);
  if (!word) return null;
  const text = state.doc.toString();
  const offer = (options: Completion[]): CompletionResult => ({
    from: word.from,
    options,
    validFor: /^[\w.]*$/,
  });

  const line = text.slice(state.doc.lineAt(pos).from, word.from);
  if (/\{[{%](?!.*[}%]\})/.test(line)) {
    if (!word.text && !explicit && !line.endsWith('|')) return null;
    return offer(choices(templateWords(text, line), 'variable'));
  }
  if (!/(^ *(- +)?|: +|[{,] *)$/.test(line) || /(^|\s)#/.test(line)) return null;

  const place = placeAt(text.slice(0, word.from), text.slice(pos));
  try {
    const { schema, keys: within } = await schemaFor(place, text, word.from);
    if (place.key !== undefined) {
      const schemas = schemasAt(schema, [...within, place.key]);
      const named = within === place.path && schemas.length > 0 ? await namesAt(place, text) : undefined;
      const listed = schemas.flatMap((each) => each.enum ?? each.examples ?? []).map(String);
      return offer(choices(named ?? listed, 'constant'));
    }
    if (!word.text && !explicit) return null;
    const keys = missingKeys(schema, within, [...place.siblings.keys()]);
    return offer(
      Array.from(keys, ([label, info]) => ({ label, info, apply: `${label}: `, type: 'property' })),
    );
  } catch {
    // The page already says that the server is away.
    return null;
  }
}

const packs = async (): Promise<Pack[]> => (await get<{ packs: Pack[] }>('/v1/packs')).packs;
const flows = async (): Promise<FlowSummary[]> => (await get<{ flows: FlowSummary[] }>('/v1/flows')).flows;

function sibling({ siblings }: Place, key: string): string | undefined {
  return siblings
    .get(key)
    ?.replace(/\s+#.*/, '')
    .replace(/^["']|["']$/g, '');
}

async function packAt(place: Place): Promise<Pack | undefined> {
  const id = (await packs()).find(({ name }) => name === sibling(place, 'packName'))?.id;
  return id === undefined ? undefined : get<Pack>(path`/v1/packs/${id}`);
}

/** The schema that governs a place, and the keys from its root to there. An `input` has its pack's or its flow's. */
async function schemaFor(
  place: Place,
  text: string,
  offset: number,
): Promise<{ schema: Schema; keys: string[] }> {
  const depth = place.path.indexOf('input');
  if (depth < 0 || place.path[0] === 'inputs') return { schema: await flowSchema(), keys: place.path };
  const inputAt = text.lastIndexOf('input:', offset);
  const caller = placeAt(`${text.slice(0, inputAt)}input: `, text.slice(inputAt));
  const flow = (await flows()).find(({ name }) => name === sibling(caller, 'flow'));
  const schema = flow
    ? (await get<FlowSource>(path`/v1/flows/${flow.name}/source`)).inputs
    : (await packAt(caller))?.commands?.find(({ name }) => name === sibling(caller, 'name'))?.input;
  // `get` parses with JSON.parse, so this is a plain object.
  return { schema: (schema ?? {}) as Schema, keys: place.path.slice(depth + 1) };
}

/** The values of a key that names something on the server or in the text. */
async function namesAt(place: Place, text: string): Promise<string[] | undefined> {
  switch (place.key) {
    case 'packName':
      return (await packs()).map(({ name }) => name);
    case 'name': {
      const { commands = [], events = [] } = (await packAt(place)) ?? {};
      if (place.path.at(-1) === 'command') return commands.map(({ name }) => name);
      return [...events.map(({ name }) => name), ...commands.flatMap((command) => command.events)];
    }
    case 'flow':
      return (await flows()).map(({ name }) => name);
    case 'jump':
      return writtenUnder('state', text);
    case 'since':
      return ['now', 'last', ...writtenUnder('id', text)];
    default:
      return undefined;
  }
}

import { type Completion, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import type { FlowSummary, Pack } from '../../api/responses';
import { request } from '../api/client';
import { queryClient } from '../api/queries';
import { path } from '../navigation';
import { missingKeys, type Schema, schemasAt } from './schema-walk';
import { type Place, placeAt } from './yaml-place';

const EVENT_FIELDS = ['Payload', 'Name', 'Pack.Name', 'Pack.Id', 'Pack.Labels', 'CreatedAt', 'ReceivedAt'];
const VARIABLES = [...EVENT_FIELDS.map((field) => `Event.${field}`), 'Context', 'Input', 'Run.Id'];

function get<Answer>(route: string): Promise<Answer> {
  return queryClient.query({
    queryKey: ['completion', route],
    queryFn: async () => (await (await request('GET', route)).json()) as Answer,
    staleTime: 10_000,
  });
}

const flowSchema = (): Promise<Schema> => get('/v1/schemas/flow');

function choices(labels: string[], type: string): Completion[] {
  return [...new Set(labels)].map((label) => ({ label, type }));
}

/** Keys from the server's schema; packs, events, commands and flows from what it has; the rest from the text. */
export async function completeFlow(context: CompletionContext): Promise<CompletionResult | null> {
  const { state, pos, explicit } = context;
  const word = context.matchBefore(/[\w.]*/);
  if (!word) return null;
  const text = state.doc.toString();
  const written = (key: string): string[] =>
    Array.from(text.matchAll(new RegExp(`\\b${key}: +([\\w-]+)`, 'g')), ([, name = '']) => name);
  const offer = (options: Completion[]): CompletionResult => ({
    from: word.from,
    options,
    validFor: /^[\w.]*$/,
  });

  const line = text.slice(state.doc.lineAt(pos).from, word.from);
  if (/\{[{%](?!.*[}%]\})/.test(line)) {
    if ((!word.text && !explicit) || /\|\s*$/.test(line)) return null;
    return offer(choices([...VARIABLES, ...written('as'), ...written('for')], 'variable'));
  }
  if (!/(^ *(- +)?|: +|[{,] *)$/.test(line) || /(^|\s)#/.test(line)) return null;

  const place = placeAt(text.slice(0, word.from), text.slice(pos));
  try {
    if (place.key !== undefined) return offer(choices(await valuesAt(place, place.key, written), 'constant'));
    if (!word.text && !explicit) return null;
    const keys = missingKeys(await flowSchema(), place.path, [...place.siblings.keys()]);
    return offer(
      Array.from(keys, ([label, info]) => ({ label, info, apply: `${label}: `, type: 'property' })),
    );
  } catch {
    // The page already says that the server is away.
    return null;
  }
}

async function valuesAt(place: Place, key: string, written: (key: string) => string[]): Promise<string[]> {
  const schemas = schemasAt(await flowSchema(), [...place.path, key]);
  if (schemas.length === 0) return [];
  const packs = async (): Promise<Pack[]> => (await get<{ packs: Pack[] }>('/v1/packs')).packs;
  switch (key) {
    case 'packName':
      return (await packs()).map(({ name }) => name);
    case 'name': {
      const packName = place.siblings.get('packName')?.replace(/^["']|["']$/g, '');
      const id = (await packs()).find(({ name }) => name === packName)?.id;
      if (id === undefined) return [];
      const { commands = [], events = [] } = await get<Pack>(path`/v1/packs/${id}`);
      if (place.path.at(-1) === 'command') return commands.map(({ name }) => name);
      return [...events.map(({ name }) => name), ...commands.flatMap((command) => command.events)];
    }
    case 'flow':
      return (await get<{ flows: FlowSummary[] }>('/v1/flows')).flows.map(({ name }) => name);
    case 'jump':
      return written('state');
    case 'since':
      return ['now', 'last', ...written('id')];
    default:
      return schemas.flatMap((schema) => schema.enum ?? schema.examples ?? []).map(String);
  }
}

import type { Edition } from '../../engine/flow';
import type { JsonValue, Template } from '../../template';
import { likelyMeant, quote, sentence, type Problem } from '../diagnostics';

const EVENT_FIELDS = ['Name', 'Payload', 'Pack', 'CreatedAt', 'ReceivedAt'];

/** The variables that only some flows have. */
const WHERE_DEFINED = new Map([
  [
    'Error',
    'Only "onFatal" has it, beside a "do" or the whole flow. In a command\'s "onFatal", read Event.Payload.',
  ],
  ['Events', 'Only a flow with "batch" has it.'],
  ['Ask', 'Only the "notify" of an "ask" has it.'],
]);

/** The template compiler writes "cause; fix" in one phrase, where a diagnostic has a sentence for each. */
export function explainTemplateError(phrase: string, edition?: Edition): { message: string; fix: string } {
  const withoutQuoted = phrase.replace(/"(?:\\.|[^"\\]){0,400}"/g, (quoted) => '_'.repeat(quoted.length));
  const split = withoutQuoted.indexOf('; ');
  const message = sentence(`The template is not valid: ${split < 0 ? phrase : phrase.slice(0, split)}`);
  if (split >= 0) return { message, fix: sentence(phrase.slice(split + 2)) };
  const tag = edition ? 'raw' : 'verbatim';
  const asText = `If these braces are meant as text, put them between {% ${tag} %} and {% end${tag} %}.`;
  return { message, fix: /^(un)?expected/.test(phrase) ? `Correct it. ${asText}` : 'Correct it.' };
}

/** The compiler's warnings, and those that need to know what an event holds. Offsets are into `source`. */
export function* templateWarnings(
  source: string,
  template: Template,
  variables: Set<string>,
  contextLiterals?: ReadonlyMap<string, JsonValue>,
): Generator<Problem & { level: 'warning' | 'hint' }> {
  for (const { level, message, fix, offset } of template.warnings(variables, contextLiterals)) {
    // The compiler takes an unknown name for a slip, or for a context entry.
    const field = EVENT_FIELDS.find((name) => fix?.endsWith(`Context.${name}`));
    const [word = ''] = /^\w+/.exec(source.slice(offset, offset + 10)) ?? [];
    const own = field ? `Write Event.${field}.` : variables.has(word) ? undefined : WHERE_DEFINED.get(word);
    yield {
      level,
      offset,
      message: sentence(message),
      fix: own ?? sentence(fix ?? 'correct it, or remove it'),
    };
  }
  if (!template.names.has('Event')) return;
  // The API spells it "payload", so this is the first slip that many make.
  for (const tag of source.matchAll(/\{[{%][^}]*/g)) {
    for (const { 0: typed, index } of tag[0].matchAll(/\b(?<=(?<![\w.'"])Event\.)\w+/g)) {
      const meant = likelyMeant(typed, EVENT_FIELDS);
      if (meant === undefined || meant === typed) continue;
      const message = `An event has no field ${quote(typed)}.`;
      yield { level: 'warning', offset: tag.index + index, message, fix: `Did you mean "${meant}"?` };
    }
  }
}

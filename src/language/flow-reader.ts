import { DURATION_HELP, parseDuration } from '../engine/duration';
import type {
  ContextTemplates,
  Duration,
  Edition,
  Entries,
  JsonTemplate,
  TemplateText,
} from '../engine/flow';
import { compileTemplate, stringifyJson, TemplateError, type Template } from '../template';
import { quote } from './diagnostics';
import { explainTemplateError, templateWarnings } from './template-problems';
import type { Field } from './yaml/field';
import { SLASH_COMMENT } from './yaml/typing-slips';

/** Where a template stands, which decides what it may use. */
type TemplatePlace = 'text' | 'concurrency key' | 'value' | 'command input';

export const RUN_VARIABLES = ['Event', 'Context', 'Run'];
const KEY_VARIABLES = new Set(['Event', 'Context', 'Input']);
export const TRUE_WORD = /^(1|t|T|true|True|TRUE)$/;
const FALSE_WORD = /^(0|f|F|false|False|FALSE)$/;

/** Names are indexed in SQL and in Temporal, and both limit the size of a key. */
const LONGEST_NAME = 255;

/** Reads the kinds of value that flows are made of, and remembers where each compiled part came from. */
export class FlowReader {
  /** It is read before any template is. */
  edition: Edition;
  private readonly compiled = new Map<string, Template | TemplateError>();
  private readonly templates: { field: Field; template: Template; place: TemplatePlace }[] = [];
  private readonly origins = new Map<object, Partial<Record<string, Field>>>();

  /** Notes the fields of a compiled part, for checks that need the whole flow, and leaves out what is empty. */
  part<Part extends object>(fields: Partial<Record<string, Field>>, part: Part): Part {
    const kept = Object.fromEntries(Object.entries(part).filter(([, value]) => value !== undefined)) as Part;
    this.origins.set(kept, fields);
    return kept;
  }

  origin(part: object, key: string): Field | undefined {
    return this.origins.get(part)?.[key];
  }

  /** Empty if the field is absent, which `readKeys` has reported where it matters. */
  name(field: Field | undefined): string {
    if (!field) return '';
    const { node, label } = field;
    const name = field.text();
    if (node.kind !== 'scalar') return name;
    const comment = node.style === 'plain' ? name.search(/(?<=\s)\/\//) : -1;
    if (name.trim() === '') {
      field.error(
        `${label} is empty.`,
        node.text.trim() ? `If that is the name, write ${quote(node.text)}.` : 'Give a name.',
      );
    } else if (comment >= 0) field.report('error', SLASH_COMMENT.message, SLASH_COMMENT.fix, comment);
    else if (name.length > LONGEST_NAME)
      field.error(`${label} is longer than ${LONGEST_NAME} characters.`, 'Shorten it.');
    else if (/[\p{Cc}\p{Cs}]/u.test(name)) {
      field.error(
        `${quote(name)} holds a line break or a control character.`,
        'Write the name as plain text on one line.',
      );
    } else if (/\{[{%]/.test(name)) {
      const message = `Names are never templates, so ${quote(name)} would be used as typed.`;
      field.report(field.reading.lenient ? 'warning' : 'error', message, 'Write the name itself.');
    } else if (name !== name.trim()) {
      field.warn(`${quote(name)} begins or ends with a space, and names must match exactly.`, 'Remove it.');
    }
    return name;
  }

  optionalName(field: Field | undefined): string | undefined {
    return field && field.text() !== '' ? this.name(field) : undefined;
  }

  template(field: Field | undefined, place: TemplatePlace = 'text'): TemplateText {
    if (!field) return '';
    const source = field.text();
    this.check(field, source, place);
    return source;
  }

  templateMap(field: Field | undefined): Entries | undefined {
    return nonEmpty(field?.entries().map((entry) => [entry.key, this.template(entry)]));
  }

  /** Entries for `Context`: texts in edition 1, and any values in edition 2. */
  context(field: Field | undefined): ContextTemplates | undefined {
    if (!this.edition) return this.templateMap(field);
    return nonEmpty(
      field?.entries().map((entry) => [entry.key, this.jsonTemplate(entry, 'value') ?? 'null']),
    );
  }

  jsonTemplate(field: Field | undefined, place: 'value' | 'command input'): JsonTemplate | undefined {
    const value = field?.json((leaf) => this.check(leaf, leaf.text(), place)) ?? null;
    return value === null ? undefined : stringifyJson(value);
  }

  /** Undefined if it is empty. */
  condition(field: Field | undefined): TemplateText | undefined {
    const source = this.template(field);
    const word = source.trim();
    if (!field || word === '') return undefined;
    const { lenient } = field.reading;
    if (this.isConstant(source) && !TRUE_WORD.test(word) && !FALSE_WORD.test(word)) {
      const message = `${quote(word)} is fixed text, and neither true nor false.`;
      field.report(lenient ? 'warning' : 'error', message, 'Put the condition inside "{{ }}".');
    } else if (spillsOutOfBraces(word)) {
      const message = 'Part of this condition is outside "{{ }}", so it yields neither true nor false.';
      field.warn(message, 'Put the whole condition inside one "{{ }}".');
    }
    // The line break that ends a block of YAML must not stop a script's condition from being a lone `{{ }}`.
    return lenient ? source : word;
  }

  duration(field: Field | undefined): Duration | undefined {
    if (!field || (field.isNull && field.reading.lenient)) return undefined;
    if (field.node.kind !== 'scalar' || field.isNull) {
      field.expected('a duration', DURATION_HELP);
      return undefined;
    }
    const source = this.template(field);
    if (!this.isConstant(source)) return source;
    const milliseconds = parseDuration(source.slice(0, LONGEST_NAME));
    if (milliseconds === undefined || source.length > LONGEST_NAME) {
      field.error(`${quote(source)} is not a duration.`, DURATION_HELP);
    }
    return milliseconds;
  }

  /** The time of an `until`. */
  instant(field: Field | undefined): TemplateText {
    return this.template(field).trim();
  }

  /** Undefined if it does not compile. */
  compile(source: string): Template | undefined {
    const compiled = this.attempt(source);
    return compiled instanceof TemplateError ? undefined : compiled;
  }

  /** Gives the templates' own warnings. It comes last, when all the flow's variables are known. */
  warnOfTemplates(variables: string[]): void {
    const known = new Set(variables);
    for (const { field, template, place } of this.templates) {
      if (field.reading.report.isFull('warning')) return;
      const warnings = templateWarnings(
        field.text(),
        template,
        place === 'concurrency key' ? KEY_VARIABLES : known,
      );
      for (const { message, fix, offset } of warnings) {
        field.report('warning', message, fix, offset);
      }
    }
  }

  private isConstant(source: string): boolean {
    return !/\{[{%#]/.test(source);
  }

  private attempt(source: string): Template | TemplateError {
    let compiled = this.compiled.get(source);
    if (compiled) return compiled;
    try {
      compiled = compileTemplate(source);
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      compiled = error;
    }
    this.compiled.set(source, compiled);
    return compiled;
  }

  private check(field: Field, source: string, place: TemplatePlace): void {
    if (this.isConstant(source) || field.reading.report.isFull('error')) return;
    const template = this.attempt(source);
    if (template instanceof TemplateError) {
      const { message, fix } = explainTemplateError(template.message);
      field.report('error', message, fix, template.offset);
      return;
    }
    this.templates.push({ field, template, place });
    for (const { offset } of place === 'command input' ? [] : template.secrets) {
      const message =
        "secret() works only in a command's input: a secret is filled in when a pack takes the command, and is never stored.";
      field.report('error', message, 'Call secret() in the input of the command that needs it.', offset);
    }
    if (template.isNative && place !== 'value' && place !== 'command input') {
      const message = '"|native" has an effect only inside "input" and "output".';
      field.report('warning', message, 'Remove it.', Math.max(0, source.lastIndexOf('native')));
    }
  }
}

/** As in `{{ a }} == 'x'`, `${{ a }}` or `{{ a }} and {{ b }}`. */
function spillsOutOfBraces(condition: string): boolean {
  const [start, end] = [condition.indexOf('{{'), condition.lastIndexOf('}}')];
  if (start < 0 || end < start || /\{[%#]/.test(condition)) return false;
  const outside = condition.slice(0, start) + condition.slice(end + 2);
  return /[^\w\s]/.test(outside) || /\}\}\s*(and|or|[&|=!<>]+)\s*\{\{/.test(condition);
}

export function nonEmpty<Item>(items: Item[] | undefined): Item[] | undefined {
  return items?.length ? items : undefined;
}

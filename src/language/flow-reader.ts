import { DURATION_HELP, LONGEST_DURATION, parseDuration } from '../engine/duration';
import type {
  ContextTemplates,
  Duration,
  Edition,
  Entries,
  JsonTemplate,
  TemplateText,
} from '../engine/flow';
import { durationMs, instantMs, stringifyJson, type Template } from '../template';
import { quote } from './diagnostics';
import { readExpressionCondition, readWordCondition } from './templates/conditions';
import { FlowTemplates, isConstant, type TemplatePlace } from './templates/flow-templates';
import type { Field } from './yaml/field';
import { SLASH_COMMENT } from './yaml/typing-slips';

export const RUN_VARIABLES = ['Event', 'Context', 'Run'];

/** Names are indexed in SQL and in Temporal, and both limit the size of a key. */
const LONGEST_NAME = 255;

/** Reads the kinds of value that flows are made of, and remembers where each compiled part came from. */
export class FlowReader {
  readonly templates = new FlowTemplates();
  private readonly origins = new Map<object, Partial<Record<string, Field>>>();

  get edition(): Edition {
    return this.templates.edition;
  }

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
    this.templates.check(field, source, place);
    return source;
  }

  templateMap(field: Field | undefined): Entries | undefined {
    return nonEmpty(field?.entries().map((entry) => [entry.key, this.template(entry)]));
  }

  /** Entries for `Context`: texts in edition 1, and any values in edition 2. */
  context(field: Field | undefined): ContextTemplates | undefined {
    const entries = field?.entries().map((entry): [string, string] => {
      this.templates.noteContext(entry);
      if (this.edition) return [entry.key, this.jsonTemplate(entry, 'value') ?? 'null'];
      if (entry.node.kind === 'scalar') return [entry.key, this.template(entry)];
      const fix = entry.reading.lenient
        ? 'The context of a step flow holds only text. To keep lists and maps, write a script flow with "edition: 2".'
        : 'Add "edition: 2" to the flow, and its context holds any value.';
      entry.expected('text', `${fix} If the brackets are part of the text, put it in quotes.`);
      return [entry.key, ''];
    });
    return nonEmpty(entries);
  }

  jsonTemplate(field: Field | undefined, place: 'value' | 'command input'): JsonTemplate | undefined {
    const value = field?.json((leaf) => this.templates.check(leaf, leaf.text(), place)) ?? null;
    return value === null ? undefined : stringifyJson(value);
  }

  /** Undefined if it is empty. */
  condition(field: Field | undefined): TemplateText | undefined {
    const source = this.template(field);
    if (!field || source.trim() === '') return undefined;
    return this.edition
      ? readExpressionCondition(field, source, this.templates)
      : readWordCondition(field, source);
  }

  duration(field: Field | undefined): Duration | undefined {
    if (!field || (field.isNull && field.reading.lenient)) return undefined;
    if (field.node.kind !== 'scalar' || field.isNull) {
      field.expected('a duration', DURATION_HELP);
      return undefined;
    }
    const source = this.template(field);
    if (!isConstant(source)) return source;
    const text = source.length > LONGEST_NAME ? '' : source;
    const milliseconds = parseDuration(text) ?? (this.edition && durationMs(text));
    if (milliseconds !== undefined && milliseconds >= 0 && milliseconds <= LONGEST_DURATION)
      return Math.round(milliseconds);
    field.error(`${quote(source)} is not a duration.`, DURATION_HELP);
    return undefined;
  }

  /** The time of an `until`. */
  instant(field: Field | undefined): TemplateText {
    const source = this.template(field).trim();
    const isTime = (): boolean =>
      !/^\d{1,8}$/.test(source) && instantMs(source.slice(0, LONGEST_NAME)) !== undefined;
    if (field?.node.kind === 'scalar' && isConstant(source) && !isTime())
      field.expected('a time', 'Write one such as 2030-01-31T09:00:00Z, or a template that yields one.');
    return source;
  }

  /** Undefined if it does not compile. */
  compile(source: string): Template | undefined {
    return this.templates.compile(source);
  }
}

export function nonEmpty<Item>(items: Item[] | undefined): Item[] | undefined {
  return items?.length ? items : undefined;
}

import { JsonNumber, type JsonValue } from '../../template';
import { quote, type Diagnostic, type Fix, type Report } from '../diagnostics';
import type { Entry, Node, ScalarNode } from './nodes';
import { proseSlips } from './prose';
import { isNull, isSurprising, scalarValue, sourceOffset, spelling, type YamlVersion } from './scalars';

/** How one document is read. */
interface Reading {
  report: Report;
  version: YamlVersion;
  /** Flyte's ways: keys match in any letter case, and an unknown or repeated key is only a warning. */
  lenient: boolean;
}

/**
 * A value at its path in a document. A method that finds the wrong kind of value reports that and returns
 * an empty one, so that the reading goes on and finds the other problems too.
 */
export class Field {
  private children: Field[] | undefined;
  private takenAsText = false;

  constructor(
    readonly reading: Reading,
    readonly node: Node,
    readonly parent?: Field,
    private readonly place?: Entry | number,
  ) {}

  /** The key as typed. Empty for a list's item and for the document. */
  get key(): string {
    return this.entry?.key.text ?? '';
  }

  get isMerged(): boolean {
    return this.entry?.merged ?? false;
  }

  get isNull(): boolean {
    return this.node.kind === 'scalar' && isNull(this.node);
  }

  get line(): number {
    return this.reading.report.lineAt(this.node.offset);
  }

  get path(): string {
    const above = this.parent?.path ?? '';
    if (this.place === undefined) return above;
    if (typeof this.place === 'number') return `${above}[${this.place}]`;
    if (!/^[\p{L}_][\p{L}\d_-]{0,60}$/u.test(this.key)) return `${above}[${quote(this.key)}]`;
    return above ? `${above}.${this.key}` : this.key;
  }

  /** What a message calls this value. */
  get label(): string {
    if (!this.parent) return 'The document';
    return this.entry ? quote(this.key) : `An item of ${this.parent.entry ? this.parent.label : 'this list'}`;
  }

  private get entry(): Entry | undefined {
    return typeof this.place === 'object' ? this.place : undefined;
  }

  error(message: string, fix?: Fix): void {
    this.report('error', message, fix);
  }

  warn(message: string, fix?: Fix): void {
    this.report('warning', message, fix);
  }

  hint(message: string, fix?: Fix): void {
    this.report('hint', message, fix);
  }

  /** `at` is the key, or an index into the scalar's text. The default is where the value begins. */
  report(severity: Diagnostic['severity'], message: string, fix?: Fix, at?: 'key' | number): void {
    const { report } = this.reading;
    if (!report.isFull(severity))
      report.add(severity, { offset: this.offsetOf(at), path: this.path, message, fix });
  }

  private offsetOf(at: 'key' | number | undefined): number {
    const { node } = this;
    if (typeof at === 'number' && node.kind === 'scalar')
      return sourceOffset(this.reading.report.text, node, at);
    const isBlank = node.kind === 'scalar' && node.offset === node.end;
    return at === 'key' || isBlank ? (this.entry?.key ?? node).offset : node.offset;
  }

  /** A list's items. Null counts as an empty list. */
  items(): Field[] {
    if (this.node.kind === 'list') return this.inner();
    if (this.node.kind === 'map') this.expected('a list', 'Put "- " before the first key of each item.');
    else if (!this.isNull) this.expected('a list', `Put it in brackets: [${quote(this.node.text)}].`);
    return [];
  }

  /** A map's values. Null counts as an empty map. `shape` shows the keys that are wanted. */
  entries(shape = '{ key: value }'): Field[] {
    if (this.node.kind === 'map') return this.inner();
    if (this.node.kind === 'list') this.expected('a map', `Write its keys without "- " or [ ]: ${shape}.`);
    else if (!this.isNull) this.expected('a map', `Write it as ${shape}.`);
    return [];
  }

  /** A scalar as typed, so that `007`, `no` and `1.10` stay what they are. Null is empty. */
  text(): string {
    if (this.node.kind !== 'scalar') {
      this.expected('text', 'If the brackets are part of the text, put it in quotes.');
      return '';
    }
    this.warnOfProse(this.node);
    if (this.isNull) return '';
    this.takenAsText = true;
    return this.node.text;
  }

  boolean(): boolean | undefined {
    const value = this.literal();
    if (typeof value === 'boolean') return value;
    this.expected('true or false', 'Write true or false, without quotes.');
    return undefined;
  }

  /** What YAML makes of a scalar, with no checks. Undefined for a list or a map. */
  literal(): JsonValue | undefined {
    return this.node.kind === 'scalar' ? scalarValue(this.node, this.reading.version) : undefined;
  }

  /** Any JSON value. `visitString` is called for each string in it, keys aside. */
  json(visitString?: (field: Field) => void): JsonValue {
    return this.convert((field, node) => {
      const value = field.checkedScalar(node);
      if (typeof value === 'string') visitString?.(field);
      return value;
    });
  }

  /** The value as JSON that reads the same again: what was taken as text keeps its spelling. */
  asRead(): JsonValue {
    return this.convert((field, node) => {
      const value = scalarValue(node, this.reading.version);
      return value === undefined || (field.takenAsText && spelling(value) !== node.text) ? node.text : value;
    });
  }

  expected(kind: string, fix: string): void {
    const { node } = this;
    const found = node.kind !== 'scalar' ? `a ${node.kind}` : this.isNull ? 'empty' : quote(node.text);
    this.error(`${this.label} must be ${kind}, but it is ${found}.`, fix);
  }

  private convert(scalar: (field: Field, node: ScalarNode) => JsonValue): JsonValue {
    if (this.node.kind === 'scalar') return scalar(this, this.node);
    if (this.node.kind === 'list') return this.inner().map((item) => item.convert(scalar));
    return new Map(this.inner().map((field) => [field.key, field.convert(scalar)]));
  }

  private checkedScalar(node: ScalarNode): JsonValue {
    const value = scalarValue(node, this.reading.version);
    if (value === undefined) {
      this.error(`JSON has no number ${node.text}.`, 'Put it in quotes to send it as text.');
      return null;
    }
    this.warnOfProse(node);
    if (isSurprising(node, this.reading.version)) {
      const meaning = value instanceof JsonNumber ? `the number ${value.text.slice(0, 60)}` : spelling(value);
      const typed = quote(node.text);
      if (typeof value === 'string')
        this.warn(`${typed} is read as text.`, 'Write a number in plain digits.');
      else this.warn(`Without quotes, ${typed} is read as ${meaning}.`, `If it is text, write ${typed}.`);
    }
    return value;
  }

  private warnOfProse(node: ScalarNode): void {
    const { report, lenient } = this.reading;
    if (node.strayTag !== undefined) {
      const message = `YAML takes ${quote(node.strayTag)} for a tag, and drops it from the value.`;
      this.report(lenient ? 'warning' : 'error', message, 'Put a value that begins with "!" in quotes.');
    }
    if (report.isFull('warning')) return;
    for (const slip of proseSlips(report.text, node)) report.add('warning', { ...slip, path: this.path });
  }

  private inner(): Field[] {
    if (this.children) return this.children;
    const { node, reading } = this;
    if (node.kind !== 'map') {
      const items = node.kind === 'list' ? node.items : [];
      return (this.children = items.map((item, index) => new Field(reading, item, this, index)));
    }
    for (const key of node.repeated) new Field(reading, key, this, { key, value: key }).reportRepeated();
    return (this.children = Array.from(
      node.entries.values(),
      (entry) => new Field(reading, entry.value, this, entry),
    ));
  }

  reportRepeated(): void {
    const { lenient } = this.reading;
    const message = `The key ${this.label} is repeated${lenient ? ', and the last one wins' : ''}.`;
    const fix = 'Remove one. If a new list item begins here, put "- " before it.';
    this.report(lenient ? 'warning' : 'error', message, fix, 'key');
  }
}

// What edition 1 takes without complaint and then answers wrongly. The meanings must stay, so these only report.
import type { LiteralCheck } from '../filters/filter';
import { fixedKey, textLiteral, type Expression, type FilterUse, type Node } from '../syntax/expression';
import type { Findings } from '../syntax/findings';
import { toFraction } from '../values/numbers';
import { hasLayoutElement } from '../values/time-layout';
import { isList, isMap, isNumber, printValue, type Value } from '../values/value';
import { OR_EDITION_2 } from './advice';
import { TIME_METHODS } from './time-methods';

type Level = 'warning' | 'hint';

const EVENT_TIMES = new Set(['CreatedAt', 'ReceivedAt']);
const GIVES_TIME = new Set(['UTC', 'AddDate']);
const ORDER_TIMES = 'write a.Before(b) or a.After(b)';
const SUBTRACT_TIMES = 'for the seconds between two times, write a.Unix - b.Unix';
const TIME_HABITS = new Map([
  ['Sub', SUBTRACT_TIMES],
  ['Add', 'write .AddDate(years, months, days), or count in seconds with .Unix'],
  ['In', 'write .UTC, since edition 1 knows no other zone'],
  ['Local', 'write .UTC, since edition 1 knows no other zone'],
]);
const COLLECTION_FILTERS = /^(?:length|length_is|first|last|index|join|slice|sort|sum|key|random|reverse)$/;

const bare = (expression: Expression): Expression =>
  expression.kind === 'group' ? bare(expression.operand) : expression;

/** The value of a literal, whatever its sign. */
function literalOf(expression: Expression): Value | undefined {
  const node = bare(expression);
  if (node.kind === 'unary' && node.operator === '-') return literalOf(node.operand);
  return node.kind === 'literal' ? node.value : undefined;
}

/** The `x` of a plain `Context.x`. */
function contextKey(expression: Expression): string | undefined {
  const node = bare(expression);
  if (node.kind !== 'path' || node.members.length !== 1) return undefined;
  return node.root.kind === 'name' && node.root.name === 'Context' ? fixedKey(node.members[0]) : undefined;
}

/** How many members of a path lead to a time. Under a name other than Event, those fields may be anything. */
function timePrefix(path: Node<'path'>): { length: number; level: Level } | undefined {
  const keys = path.members.map((member) => fixedKey(member) ?? '');
  if (path.root.kind !== 'name' || !EVENT_TIMES.has(keys[0] ?? '')) return undefined;
  if (path.root.name === 'Context' || path.root.name === 'Input') return undefined;
  const end = keys.findIndex((key, index) => index > 0 && !GIVES_TIME.has(key));
  return { length: end === -1 ? keys.length : end, level: path.root.name === 'Event' ? 'warning' : 'hint' };
}

function timeLevel(expression: Expression): Level | undefined {
  const node = bare(expression);
  if (node.kind !== 'path') return undefined;
  const prefix = timePrefix(node);
  return prefix?.length === node.members.length ? prefix.level : undefined;
}

export const checkLayout: LiteralCheck = (layout) => {
  const isConstant = !hasLayoutElement(layout);
  if (layout === '' || !(isConstant || /%[A-Za-z]|YYYY|yyyy/.test(layout))) return undefined;
  return {
    level: isConstant ? 'warning' : 'hint',
    message:
      'a layout shows how Mon Jan 2 15:04:05 MST 2006 would be written, and all else in it is printed as it is',
    fix: "for year, month, day and time, write '2006-01-02 15:04:05'",
  };
};

export class Pitfalls {
  constructor(private readonly findings: Findings) {}

  /** An expression whose truth is tested. */
  tested(expression: Expression): void {
    this.aboutLiteral(expression, (path, literal) => {
      if (typeof literal === 'boolean')
        return ["the text 'false' counts as true", `compare ${path}|lower with 'true'`];
      if (isNumber(literal)) return ["the text '0' counts as true", `test ${path}|float`];
      return ['even an empty one counts as true', `test unmarshalJson(${path})`];
    });
  }

  /** An expression whose items are read. */
  iterated(expression: Expression): void {
    this.aboutLiteral(expression, (path, literal) =>
      isList(literal) || isMap(literal)
        ? ['this reads its characters', `write unmarshalJson(${path})`]
        : undefined,
    );
  }

  filtered(input: Expression, { name, args }: FilterUse): void {
    if (COLLECTION_FILTERS.test(name)) this.iterated(input);
    if (name === 'yesno') this.tested(input);
    const added = name === 'add' && args[0] ? literalOf(args[0].value) : undefined;
    if (added === undefined || !isNumber(added)) return;
    this.aboutLiteral(input, (path, literal) =>
      isNumber(literal) ? ['|add joins text', `write ${path}|float + ${printValue(added)}`] : undefined,
    );
  }

  compared(left: Expression, operator: string, right: Expression, offset: number): void {
    if (left.kind === 'unary' && left.operator === 'not') {
      const message = `'not' binds tighter than '${operator}', so it applies to the left side alone`;
      this.findings.warn(left.offset, message, `write not (a ${operator} b)`);
    }
    if (operator.endsWith('in')) {
      const items = right.kind === 'list' ? right.items : [];
      if (items[0] && items.every((item) => isNumber(literalOf(item) ?? null))) this.equated(left, items[0]);
    } else if (!/^[<>]=?$/.test(operator)) {
      this.equated(left, right);
      this.equated(right, left);
    } else if ([left, right].some((side) => textLiteral(side) !== undefined)) {
      const message = `'${operator}' compares numbers, and text that is no number counts as 0`;
      this.findings.warn(offset, message, 'write a number without quotes');
    } else {
      this.counted([left, right], operator, offset, ORDER_TIMES);
    }
  }

  calculated({ first, rest }: Node<'arithmetic'>): void {
    const isText = (expression: Expression): boolean => textLiteral(expression) !== undefined;
    const joining = rest.find(
      ({ operator, operand }, index) =>
        operator === '+' && (isText(operand) || (index === 0 && isText(first))),
    );
    if (joining) {
      const message = "'+' adds numbers, and text that is no number counts as 0";
      this.findings.warn(joining.offset, message, 'join text with |add:');
    } else if (rest[0]) {
      const operands = [first, ...rest.map(({ operand }) => operand)];
      this.counted(operands, rest[0].operator, rest[0].offset, SUBTRACT_TIMES);
    }
  }

  /** Only times have methods, and any other gives nothing. */
  followed(path: Node<'path'>): void {
    const prefix = timePrefix(path);
    const member = path.members.find(
      ({ key, args }, index) =>
        typeof key === 'string' && !TIME_METHODS.has(key) && (args || index === prefix?.length),
    );
    const name = fixedKey(member);
    if (!member || name === undefined) return;
    const fix =
      TIME_HABITS.get(name) ??
      (prefix ? `use one of ${[...TIME_METHODS.keys()].join(', ')}` : 'use a filter');
    const level = member.args ? 'warning' : (prefix?.level ?? 'hint');
    const message = `there is no method '${name}', so it gives nothing or fails`;
    this.findings.report(level, member.offset, message, `${fix}, ${OR_EDITION_2}`);
  }

  /** Operands that are read as numbers. */
  private counted(operands: readonly Expression[], operator: string, offset: number, timeFix: string): void {
    const levels = operands.map(timeLevel);
    const level = levels.includes('warning') ? 'warning' : levels.find(Boolean);
    if (level) {
      const message = `'${operator}' works on numbers, and a time counts as 0`;
      this.findings.report(level, offset, message, `${timeFix}, ${OR_EDITION_2}`);
    }
    // Beside a fraction, or what may be a number from JSON, text keeps its own fraction.
    const isWhole = (operand: Expression): boolean =>
      typeof literalOf(operand) === 'bigint' || contextKey(operand) !== undefined;
    if (operator === '^' || !operands.slice(0, 2).every(isWhole)) return;
    for (const operand of operands.slice(0, 2)) {
      this.aboutLiteral(operand, (path, literal) =>
        isNumber(literal) && !Number.isInteger(toFraction(literal))
          ? [`'${operator}' drops its fraction`, `write ${path}|float`]
          : undefined,
      );
    }
  }

  private equated(entry: Expression, other: Expression): void {
    const [key, value] = [contextKey(entry), literalOf(other)];
    if (key === undefined || value === undefined || typeof value === 'string') return;
    const [kind, fix] = isNumber(value)
      ? ['number', `compare Context.${key}|float`]
      : ['boolean', `compare Context.${key}|lower with '${printValue(value, 2)}'`];
    const message = `Context.${key} is text, which never equals a ${kind}`;
    const warning = {
      level: 'warning',
      message,
      fix: `${fix}, ${OR_EDITION_2}`,
      offset: entry.offset,
    } as const;
    this.findings.doubt(() => (this.findings.locals.has('Context') ? undefined : warning));
  }

  /** A hint about `Context.x`, if the flow sets that to a literal which is not text. It may be set anew before it is read. */
  private aboutLiteral(
    expression: Expression,
    judge: (path: string, literal: Value) => [consequence: string, fix: string] | undefined,
  ): void {
    const key = contextKey(expression);
    if (key === undefined) return;
    this.findings.doubt(({ contextLiterals }) => {
      const literal = contextLiterals.get(key) ?? null;
      if (literal === null || typeof literal === 'string' || this.findings.locals.has('Context'))
        return undefined;
      const [consequence, fix] = judge(`Context.${key}`, literal) ?? [];
      if (consequence === undefined) return undefined;
      const message = `Context.${key} is kept as text, so ${consequence}`;
      return { level: 'hint', message, fix: `${fix ?? ''}, ${OR_EDITION_2}`, offset: expression.offset };
    });
  }
}

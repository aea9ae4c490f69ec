import type {
  CommandStatement,
  DoStatement,
  GroupStatement,
  Member,
  Statement,
  StatementBase,
  TemplateText,
} from '../engine/flow';
import { quote } from './diagnostics';
import { readPattern, readSince } from './event-pattern';
import { readChain, readCommand } from './flow-parts';
import { nonEmpty, RUN_VARIABLES, type FlowReader } from './flow-reader';
import { EXPIRE, MEMBER_TYPES, STATEMENTS } from './statement-keys';
import { statementTypeOf } from './statement-type';
import type { Field } from './yaml/field';
import { readKeys, type Fields, type KeyTable } from './yaml/keys';

type StatementType = Statement['type'];
type KeyOf<Type extends StatementType> = Type extends unknown
  ? keyof (typeof STATEMENTS)[Type]['keys']
  : never;
type StatementFields = Fields<KeyOf<StatementType>>;
type Specifics<Whole = Statement> = Whole extends unknown ? Omit<Whole, keyof StatementBase> : never;

export const SCRIPT_VARIABLES = [...RUN_VARIABLES, 'Input'];

/** Reads the statements of one script flow, and numbers them. */
export class StatementReader {
  /** The names that `as` and `for` define. */
  readonly variables = new Set<string>();
  /** False once a statement could not be read, after which the paths through the flow are not known. */
  isComplete = true;
  private count = 0;

  constructor(private readonly reader: FlowReader) {}

  body(list: Field | undefined): Statement[] {
    return list?.items().flatMap((item) => this.statement(item) ?? []) ?? [];
  }

  private branch(list: Field | undefined): Statement[] | undefined {
    return nonEmpty(this.body(list));
  }

  private statement(item: Field): Statement | undefined {
    const type = item.reading.report.isFull('error') ? undefined : statementTypeOf(item);
    if (!type) {
      this.isComplete = false;
      return undefined;
    }
    const table: KeyTable = STATEMENTS[type];
    const fields: StatementFields = item.node.kind === 'map' ? readKeys(item, table) : {};
    const base = { node: this.count++, line: item.line, id: this.reader.optionalName(fields.id) };
    return this.reader.part({ ...fields, item }, { ...base, ...this.specifics(type, fields) });
  }

  private specifics(type: StatementType, fields: StatementFields): Specifics {
    const { reader } = this;
    switch (type) {
      case 'catch': {
        const { pattern, since } = readPattern(reader, fields.catch);
        const as = this.variable(fields.as);
        return {
          type,
          pattern,
          since: since && readSince(reader, since),
          as,
          then: this.branch(fields.then),
        };
      }
      case 'timeout':
        return { type, duration: reader.duration(fields.timeout) ?? 0, then: this.branch(fields.then) };
      case 'command':
        return this.command(fields);
      case 'chain':
        return { type, chain: readChain(reader, fields.chain), ...this.outcomes(fields) };
      case 'and':
      case 'or':
      case 'composite':
        return this.group(type, fields[type]);
      case 'not':
        return { type, catches: this.members(fields.not, ['catch']), for: reader.duration(fields.for) };
      case 'do':
        return this.block(fields);
      case 'state':
      case 'jump':
        return { type, label: reader.name(fields[type]) };
      case 'exit':
        return {
          type,
          result: reader.optionalName(fields.exit),
          output: reader.jsonTemplate(fields.output, 'value'),
        };
      case 'context':
        return { type, entries: reader.templateMap(fields.context) ?? [] };
      case 'if':
        if (!fields.then && !fields.else) {
          fields.if?.report(
            'error',
            'This "if" has neither "then" nor "else".',
            'Add "then", lined up with "if".',
            'key',
          );
        }
        return { type, condition: this.condition(fields.if), ...this.branches(fields, ['then', 'else']) };
      case 'switch':
        return this.switch(fields);
      case 'while':
        return { type, condition: this.condition(fields.while), body: this.body(fields.do) };
      case 'for':
        return {
          type,
          variable: this.variable(fields.for) ?? '',
          list: this.list(fields.in),
          body: this.body(fields.do),
        };
      case 'trace':
        return { type, message: reader.template(fields.trace) };
    }
  }

  /** Reads them in the order written, which is the order of their numbers. */
  private branches<Name extends 'then' | 'else' | 'onFatal'>(
    fields: StatementFields,
    names: Name[],
  ): Partial<Record<Name, Statement[]>> {
    const branches: Partial<Record<Name, Statement[]>> = {};
    for (const name of asWritten(fields, names)) branches[name] = this.branch(fields[name]);
    return branches;
  }

  private outcomes(fields: StatementFields): Pick<CommandStatement, 'as' | 'then' | 'onFatal'> {
    const branches = this.branches(fields, ['then', 'onFatal']);
    // An empty "onFatal" is not an absent one: it lets the run go on.
    return { as: this.variable(fields.as), ...branches, onFatal: fields.onFatal && (branches.onFatal ?? []) };
  }

  private command(fields: StatementFields): Specifics<CommandStatement> {
    const command = readCommand(this.reader, fields.command);
    const wait = fields.wait?.boolean() === false ? false : undefined;
    const needResult = [fields.as, fields.then, fields.onFatal, this.reader.origin(command, 'retry')];
    for (const field of wait === false ? needResult : []) {
      const message = `${field?.label} needs the command's result, which "wait: false" does not wait for.`;
      field?.report('error', message, 'Remove one of the two.', 'key');
    }
    return { type: 'command', command, wait, ...this.outcomes(fields) };
  }

  private group(type: GroupStatement['type'], list: Field | undefined): Specifics<GroupStatement> {
    return { type, members: this.members(list, MEMBER_TYPES) };
  }

  private members<Type extends Member['type']>(
    list: Field | undefined,
    types: readonly Type[],
  ): (Member & { type: Type })[] {
    if (list?.isNull || (list?.node.kind === 'list' && list.items().length === 0)) {
      list.error(`${list.label} has no members.`, 'List at least one, such as a "catch".');
    }
    return this.body(list).filter((statement): statement is Member & { type: Type } => {
      if (types.some((type) => type === statement.type)) return true;
      this.isComplete = false;
      const fix = `Its members are ${types.map(quote).join(', ')}. Any statement may stand in a member's "then".`;
      this.reader
        .origin(statement, 'item')
        ?.error(`"${statement.type}" cannot be a member of ${list?.label}.`, fix);
      return false;
    });
  }

  private block(fields: StatementFields): Specifics<DoStatement> {
    const block: Specifics<DoStatement> = { type: 'do', body: [] };
    for (const name of asWritten(fields, ['do', 'expire'])) {
      if (name === 'do') block.body = this.body(fields.do);
      else {
        const expire =
          fields.expire?.node.kind === 'map' ? readKeys(fields.expire, EXPIRE) : { after: fields.expire };
        const after = this.reader.duration(expire.after) ?? 0;
        block.expire = this.reader.part(expire, { after, then: this.branch(expire.then) });
      }
    }
    return block;
  }

  private switch(fields: StatementFields): Specifics {
    const value = this.reader.template(fields.switch);
    if (fields.switch?.node.kind === 'scalar' && !/\{[{%]/.test(value)) {
      fields.switch.error('"switch" has nothing to choose by.', 'Put the value inside "{{ }}".');
    }
    const statement: Specifics & { type: 'switch' } = { type: 'switch', value: value.trim(), cases: [] };
    for (const name of asWritten(fields, ['cases', 'default'])) {
      if (name === 'default') statement.default = this.branch(fields.default);
      else statement.cases = fields.cases?.entries().map((entry) => [entry.key, this.body(entry)]) ?? [];
    }
    return statement;
  }

  private condition(field: Field | undefined): TemplateText {
    const condition = this.reader.condition(field);
    if (condition === undefined && field?.node.kind === 'scalar') {
      field.error(`${field.label} has no condition.`, 'Write one, such as "{{ Context.env == \'prod\' }}".');
    }
    return condition ?? '';
  }

  private list(field: Field | undefined): TemplateText {
    const fix = 'Write it like "{{ Event.Payload.items }}" or "{{ [\'a\', \'b\'] }}".';
    const source = field?.node.kind === 'scalar' ? this.reader.template(field, 'value').trim() : '';
    const template = this.reader.compile(source);
    if (template && !template.isLoneExpression && template.secrets.length === 0)
      field?.expected('one {{ }} that yields a list', fix);
    return source;
  }

  private variable(field: Field | undefined): string | undefined {
    const name = this.reader.name(field);
    if (!field || name === '') return undefined;
    const isWord = /^[A-Za-z_]\w{0,254}$/.test(name);
    if (SCRIPT_VARIABLES.includes(name)) {
      field.error(`${quote(name)} is a variable of every run.`, 'Choose another name.');
    } else if (!isWord || ![...(this.reader.compile(`{{ ${name} }}`)?.names ?? [])].includes(name)) {
      const fix = isWord
        ? 'Templates reserve that word: choose another.'
        : 'Use letters, digits and "_", and begin with a letter.';
      field.error(`A template could not read a variable named ${quote(name)}.`, fix);
    }
    this.variables.add(name);
    return name;
  }
}

function asWritten<Name extends keyof StatementFields>(fields: StatementFields, names: Name[]): Name[] {
  const offset = (name: Name): number => fields[name]?.node.offset ?? 0;
  return names.filter((name) => fields[name]).sort((a, b) => offset(a) - offset(b));
}

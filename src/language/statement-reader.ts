import type { BlockLists, Member, Statement, TemplateText } from '../engine/flow';
import { readCondition } from './calls';
import { quote } from './diagnostics';
import { nonEmpty, RUN_VARIABLES, type FlowReader } from './flow-reader';
import { statementTypeOf } from './statement-type';
import { definitionOf } from './statements';
import type { Field } from './yaml/field';
import { readKeys, type Fields } from './yaml/keys';

export const SCRIPT_VARIABLES = [...RUN_VARIABLES, 'Input'];

/** Reads the statements of one script flow, and numbers them. */
export class StatementReader {
  /** The names that `as` and `for` define. */
  readonly variables = new Set<string>();
  /** False once a statement could not be read, after which the paths through the flow are not known. */
  isComplete = true;
  private count = 0;

  constructor(readonly reader: FlowReader) {}

  body(list: Field | undefined): Statement[] {
    return list?.items().flatMap((item) => this.statement(item) ?? []) ?? [];
  }

  branch(list: Field | undefined): Statement[] | undefined {
    return nonEmpty(this.body(list));
  }

  /** The lists of a `do` or a flow. `others` reads the keys between them that hold statements too. */
  block<Other extends string = never>(
    fields: Fields<'do' | 'onFatal' | 'finally' | NoInfer<Other>>,
    others?: Record<Other, () => void>,
  ): BlockLists {
    const block: BlockLists = { body: [] };
    const readers: Record<string, () => unknown> = {
      do: () => (block.body = this.body(fields.do)),
      // An empty "onFatal" is not an absent one: it lets the run go on.
      onFatal: () => (block.onFatal = this.body(fields.onFatal)),
      finally: () => (block.finally = this.branch(fields.finally)),
      ...others,
    };
    for (const name of this.asWritten<string>(fields, Object.keys(readers))) readers[name]?.();
    if (fields.onFatal) this.variables.add('Error');
    return block;
  }

  private statement(item: Field): Statement | undefined {
    const type = item.reading.report.isFull('error') ? undefined : statementTypeOf(item);
    if (!type) {
      this.isComplete = false;
      return undefined;
    }
    const definition = definitionOf(type);
    const fields: Fields<string> = item.node.kind === 'map' ? readKeys(item, definition.keys) : {};
    const base = { node: this.count++, line: item.line, id: this.reader.optionalName(fields.id) };
    return this.reader.part(
      { ...fields, item },
      { ...base, type, ...definition.read(fields, this) },
    ) as Statement;
  }

  /** Reads them in the order written, which is the order of their numbers. */
  branches<Name extends string>(
    fields: Fields<NoInfer<Name>>,
    names: Name[],
  ): Partial<Record<Name, Statement[]>> {
    const branches: Partial<Record<Name, Statement[]>> = {};
    for (const name of this.asWritten(fields, names)) branches[name] = this.branch(fields[name]);
    return branches;
  }

  /** Those of `names` that are present, in the order written. */
  asWritten<Name extends string>(fields: Fields<NoInfer<Name>>, names: Name[]): Name[] {
    const offset = (name: Name): number => fields[name]?.node.offset ?? 0;
    return names.filter((name) => fields[name]).sort((a, b) => offset(a) - offset(b));
  }

  members<Type extends Member['type']>(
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

  condition(field: Field | undefined): TemplateText {
    return readCondition(this.reader, field);
  }

  variable(field: Field | undefined): string | undefined {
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

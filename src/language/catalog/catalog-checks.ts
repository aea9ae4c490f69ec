import type { Chain, Command, EventPattern, Flow, ScriptFlow, StepFlow } from '../../engine/flow';
import { allStatements } from '../../engine/flow-tree';
import { nearMiss } from '../../template';
import { quote, suggest } from '../diagnostics';
import type { FlowReader } from '../flow-reader';
import { warnOfDeclaredInput, warnOfInput } from '../inputs/literal-input';
import { checkOwnEvent, OWN_PACKS } from './own-packs';

/** What a server knows beside the flow being read. It leads only to warnings, since it may change. */
export interface Catalog {
  flow(name: string): Flow | undefined;
  /** The registered packs of that name, under any labels. */
  packs(name: string): { commands: CatalogCommand[]; events: { name: string }[] }[];
  /** The names of all registered packs. */
  packNames?(): Iterable<string>;
}

interface CatalogCommand {
  name: string;
  events: string[];
  /** The JSON Schema of its input. */
  input?: unknown;
}

/** Declared by a pack whose users choose the names of its events. */
const ANY_EVENT = '*';

export function warnOfCatalog(reader: FlowReader, flow: Flow, catalog: Catalog): void {
  const checks = new CatalogChecks(reader, flow, catalog);
  if (flow.kind === 'steps') checks.steps(flow);
  else checks.script(flow);
}

class CatalogChecks {
  private readonly results = new Map<string, Set<string> | undefined>();
  private packNames?: string[];

  constructor(
    private readonly reader: FlowReader,
    private readonly flow: Flow,
    private readonly catalog: Catalog,
  ) {}

  steps({ steps }: StepFlow): void {
    const children = new Set(steps.flatMap(({ chain }) => chain?.flow ?? []));
    for (const { event, command, chain } of steps) {
      // A child's end is an event whose pack is the child's name.
      if (children.has(event.packName)) this.childEvent(event);
      else this.event(event);
      if (command) this.command(command);
      else this.chain(chain);
    }
  }

  script(flow: ScriptFlow): void {
    const statements = allStatements(flow);
    // The child whose end a variable holds; null if it may hold anything else.
    const childIn = new Map<string, string | null>();
    for (const trigger of flow.triggers) this.event(trigger);
    for (const statement of statements) {
      if (statement.type === 'catch') this.event(statement.pattern);
      if (statement.type === 'command') this.command(statement.command);
      if (statement.type === 'chain') this.chain(statement.chain);
      const variable =
        statement.type === 'for' ? statement.variable : 'as' in statement ? statement.as : undefined;
      const child = statement.type === 'chain' ? statement.chain.flow : null;
      if (variable)
        childIn.set(variable, childIn.has(variable) && childIn.get(variable) !== child ? null : child);
    }
    for (const statement of statements) {
      if (statement.type !== 'switch') continue;
      const child = childIn.get(/^\{\{\s*(\w+)\.Result\s*\}\}$/.exec(statement.value)?.[1] ?? '');
      const results = child && this.resultsOf(child);
      if (!results) continue;
      for (const field of this.reader.origin(statement, 'cases')?.entries() ?? []) {
        // A child that ends without a result gives empty text.
        if (field.key === '' || results.has(field.key)) continue;
        const message = `The flow ${quote(child)} cannot return ${field.label}.`;
        field.report('warning', message, () => suggest(field.key, results, 'Its results are'), 'key');
      }
    }
  }

  private event(event: EventPattern): void {
    const isRegistered = this.catalog.packs(event.packName).length > 0;
    if (!isRegistered) this.unregistered(event, OWN_PACKS);
    if (!isRegistered) checkOwnEvent(this.reader, event);
    if (OWN_PACKS.includes(event.packName)) return;
    const declared = this.catalog
      .packs(event.packName)
      .map((pack) => [
        ...pack.events.map(({ name }) => name),
        ...pack.commands.flatMap(({ events }) => events),
      ]);
    const isOpenEnded = declared.some((names) => names.includes(ANY_EVENT));
    if (event.name !== 'FATAL' && !isOpenEnded) this.declaredBy(event, 'event', declared);
  }

  private command(command: Command): void {
    const { packName, name } = command;
    const packs = this.catalog.packs(packName);
    if (packs.length === 0) this.unregistered(command, []);
    this.declaredBy(
      command,
      'command',
      packs.map((pack) => pack.commands.map((each) => each.name)),
    );
    const schemas = packs
      .flatMap((pack) => pack.commands.filter((each) => each.name === name))
      .map(({ input }) => input);
    const holder = this.reader.origin(command, 'name');
    const taker = { name: `the command ${packName}.${name}`, isPack: true };
    if (holder) warnOfInput(this.reader.origin(command, 'input'), holder, schemas, taker);
  }

  /** A pack may register after its flows are uploaded, so only a near miss of another's name is suspect. */
  private unregistered(part: EventPattern | Command, ownPacks: string[]): void {
    const { packName } = part;
    if (packName === '' || ownPacks.includes(packName)) return;
    const closeTo = (names: string[]): string | undefined =>
      names.find((name) => name.toLowerCase() === packName.toLowerCase()) ?? nearMiss(packName, names);
    const registered = closeTo((this.packNames ??= [...(this.catalog.packNames?.() ?? [])]));
    const meant = registered ?? closeTo(ownPacks);
    if (meant === undefined) return;
    const message = `No pack named ${quote(packName)} is registered.`;
    this.reader
      .origin(part, 'packName')
      ?.report(registered ? 'warning' : 'hint', message, `Did you mean ${quote(meant)}?`);
  }

  private declaredBy(part: EventPattern | Command, kind: string, namesByPack: string[][]): void {
    const { name, packName } = part;
    if (name === '' || namesByPack.length === 0 || namesByPack.some((names) => names.includes(name))) return;
    const field = this.reader.origin(part, 'name') ?? this.reader.origin(part, 'keystroke');
    field?.warn(
      `The pack ${quote(packName)} does not declare the ${kind} ${quote(name)}.`,
      () =>
        suggest(name, namesByPack.flat(), 'It declares') ??
        `Check the name. The pack declares no ${kind}s at all.`,
    );
  }

  private childEvent(event: EventPattern): void {
    const results = this.resultsOf(event.packName);
    if (!results || results.has(event.name) || this.catalog.packs(event.packName).length > 0) return;
    const message = `The flow ${quote(event.packName)} cannot return ${quote(event.name)}.`;
    this.reader.origin(event, 'name')?.warn(message, () => suggest(event.name, results, 'Its results are'));
  }

  private chain(chain: Chain): void {
    const child = this.find(chain.flow);
    const field = chain.flow === '' ? undefined : this.reader.origin(chain, 'flow');
    if (!child)
      field?.warn(`There is no flow ${quote(chain.flow)} yet.`, 'Upload it before a run gets here.');
    else if (child.kind === 'steps') {
      field?.warn(
        `${quote(chain.flow)} is a step flow, and "chain" runs only script flows.`,
        'Rewrite it with "do".',
      );
    } else if (field && child.inputs) {
      warnOfDeclaredInput(
        this.reader.origin(chain, 'input'),
        field,
        child.inputs,
        `the flow ${quote(chain.flow)}`,
      );
    }
  }

  private find(name: string): Flow | undefined {
    return name === this.flow.name ? this.flow : this.catalog.flow(name);
  }

  private resultsOf(name: string): Set<string> | undefined {
    if (!this.results.has(name)) {
      const child = this.find(name);
      this.results.set(
        name,
        child?.kind === 'script' ? new Set([...possibleResults(child), 'FATAL']) : undefined,
      );
    }
    return this.results.get(name);
  }
}

function possibleResults(flow: ScriptFlow): string[] {
  return flow.results ?? allStatements(flow).flatMap((exit) => (exit.type === 'exit' && exit.result) || []);
}

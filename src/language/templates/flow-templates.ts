import type { Edition, ScriptFlow } from '../../engine/flow';
import { compileTemplate, TemplateError, type JsonValue, type Template } from '../../template';
import { quote, suggest } from '../diagnostics';
import type { Field } from '../yaml/field';
import { explainTemplateError, templateWarnings } from './template-problems';

/** Where a template stands, which decides what it may use. A `key` is rendered before there is a run. */
export type TemplatePlace = 'text' | 'key' | 'title' | 'value' | 'command input';

const KEY_VARIABLES = ['Event', 'Context', 'Input'];

export function isConstant(source: string): boolean {
  return !/\{[{%#]/.test(source);
}

/** The templates of one flow. Each is compiled as it is read, and warned of once the whole flow is known. */
export class FlowTemplates {
  /** It is read before any template is. */
  edition: Edition;
  private readonly compiled = new Map<string, Template | TemplateError>();
  private readonly uses: { field: Field; template: Template; place: TemplatePlace }[] = [];
  private readonly contextKeys = new Set<string>();
  /** The entries that are written as a number or a boolean, and that edition 1 keeps as text all the same. */
  private readonly contextLiterals = new Map<string, JsonValue>();

  /** Undefined if it does not compile. */
  compile(source: string): Template | undefined {
    const compiled = this.attempt(source);
    return compiled instanceof TemplateError ? undefined : compiled;
  }

  check(field: Field, source: string, place: TemplatePlace): void {
    if (isConstant(source) || field.reading.report.isFull('error')) return;
    const template = this.attempt(source);
    if (template instanceof TemplateError) {
      const { message, fix } = explainTemplateError(template.message, this.edition);
      field.report('error', message, fix, template.offset);
      return;
    }
    this.uses.push({ field, template, place });
    for (const { offset } of place === 'command input' ? [] : template.secrets) {
      const message =
        "secret() works only in a command's input: a secret is filled in when a pack takes the command, and is never stored.";
      field.report('error', message, 'Call secret() in the input of the command that needs it.', offset);
    }
    if (!this.edition && template.isNative && place !== 'value' && place !== 'command input') {
      const message = '"|native" has an effect only inside "input" and "output".';
      field.report('warning', message, 'Remove it.', Math.max(0, source.lastIndexOf('native')));
    }
  }

  noteContext(entry: Field): void {
    this.contextKeys.add(entry.key);
    const literal = this.edition ? undefined : entry.literal();
    if (literal !== undefined && literal !== null && typeof literal !== 'string')
      this.contextLiterals.set(entry.key, literal);
  }

  /** It comes last, when all the flow's variables are known. */
  warn(variables: string[], inputs: ScriptFlow['inputs']): void {
    const ofKeys = [...KEY_VARIABLES, ...variables.filter((name) => name === 'Events')];
    const everywhere = new Set(variables);
    const known: Partial<Record<TemplatePlace, Set<string>>> = {
      key: new Set(ofKeys),
      title: new Set([...ofKeys, 'Run']),
    };
    const inputNames = inputs && new Set(inputs.map(([name]) => name));
    for (const { field, template, place } of this.uses) {
      if (field.reading.report.isFull('warning')) return;
      const findings = templateWarnings(
        field.text(),
        template,
        known[place] ?? everywhere,
        this.contextLiterals,
      );
      for (const { level, message, fix, offset } of findings) field.report(level, message, fix, offset);
      this.warnOfPaths(field, template, inputNames);
    }
    if (this.edition && !inputs) this.hintAtInputs();
  }

  private warnOfPaths(field: Field, template: Template, inputs: Set<string> | undefined): void {
    for (const { name, key, offset } of this.edition || inputs ? template.paths : []) {
      if (name === 'Context' && this.edition && !this.contextKeys.has(key)) {
        const fix = (): string => suggest(key, this.contextKeys, 'It sets') ?? 'Set it with "context".';
        field.report('warning', `The flow never sets the context entry ${quote(key)}.`, fix, offset);
      } else if (name === 'Input' && inputs && !inputs.has(key)) {
        const fix = (): string => suggest(key, inputs, 'It declares') ?? 'Add it to "inputs".';
        field.report('warning', `The flow does not declare the input ${quote(key)}.`, fix, offset);
      }
    }
  }

  /** A flow without `inputs` takes any, and may mean to. So this is said only once, and is no warning. */
  private hintAtInputs(): void {
    for (const { field, template } of this.uses) {
      const path = template.paths.find(({ name }) => name === 'Input');
      if (!path) continue;
      const message = `The flow does not declare the input ${quote(path.key)}, so nothing checks it at the start.`;
      field.report('hint', message, 'Declare it under "inputs".', path.offset);
      return;
    }
  }

  private attempt(source: string): Template | TemplateError {
    let compiled = this.compiled.get(source);
    if (compiled) return compiled;
    try {
      compiled = compileTemplate(source, this.edition);
    } catch (error) {
      if (!(error instanceof TemplateError)) throw error;
      compiled = error;
    }
    this.compiled.set(source, compiled);
    return compiled;
  }
}

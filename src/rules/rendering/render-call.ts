import type { Chain, Command, JsonTemplate } from '../../engine/flow';
import type { RenderedCommand, SecretSlot } from '../../ledger/records';
import { partText, stringifyJson, toJsonValue, type JsonValue } from '../../template';
import { measure } from './bounds';
import { treeOf } from './compiled';
import { RenderError } from './render-error';
import type { Renderer } from './renderer';

/** A trigger step's is stored until its run sends it, so these two are a stored format. */
export interface PreparedCommand {
  command: RenderedCommand;
  timeout?: number;
  delay?: number;
}

export interface PreparedChain {
  /** JSON text. */
  input?: string;
}

export function prepareCommand(renderer: Renderer, command: Command): PreparedCommand {
  const { packName, name, timeout, retry } = command;
  const packLabels = renderer.entries(command.packLabels);
  const { json: input, secrets } = renderJson(renderer, command.input ?? 'null');
  return {
    command: { packName, name, packLabels, input, secrets: secrets.length > 0 ? secrets : undefined },
    timeout: timeout === undefined ? undefined : renderer.duration(timeout),
    delay: retry?.delay === undefined ? undefined : renderer.duration(retry.delay),
  };
}

export function prepareChain(renderer: Renderer, { input }: Chain): PreparedChain {
  return input === undefined ? {} : { input: renderJson(renderer, input).json };
}

/** Renders every string, at any depth. Keys, numbers and the order of both stay as written. */
export function renderJson(
  renderer: Renderer,
  source: JsonTemplate,
): { json: string; secrets: SecretSlot[] } {
  // Escaping may double a text that is within the limit.
  const longest = 2 * renderer.limits.outputLength;
  const secrets: SecretSlot[] = [];
  let json = '';

  function writeString(text: string): void {
    const parts = renderer.use('json', text, (template, environment) => {
      if (!template.isNative) return template.renderParts(environment);
      const value = template.evaluate(environment);
      measure(text, value);
      return stringifyJson(toJsonValue(value));
    });
    if (typeof parts === 'string') {
      json += parts;
    } else {
      json += '"';
      for (const part of parts) {
        const start = json.length;
        json += JSON.stringify(partText(part)).slice(1, -1);
        if (typeof part !== 'string') secrets.push({ name: part.secret, start, end: json.length });
      }
      json += '"';
    }
    if (json.length > longest) throw new RenderError(`The rendered JSON passes ${longest} characters.`);
  }

  function write(value: JsonValue): void {
    if (typeof value === 'string') writeString(value);
    else if (value instanceof Map || Array.isArray(value)) writeMembers(value);
    else json += stringifyJson(value);
  }

  function writeMembers(value: Map<string, JsonValue> | JsonValue[]): void {
    let separator = '';
    json += value instanceof Map ? '{' : '[';
    for (const [key, member] of value.entries()) {
      json += typeof key === 'string' ? `${separator}${JSON.stringify(key)}:` : separator;
      separator = ',';
      write(member);
    }
    json += value instanceof Map ? '}' : ']';
  }

  write(treeOf(source));
  return { json, secrets };
}

import type { InputSchema } from '../../engine/flow';
import type { QuestionRecord } from '../../ledger/questions';
import { JsonSyntaxError, type JsonValue, parseJson, stringifyJson } from '../../template';
import { html, type Html } from '../http/html';

/** The JSON texts that a field's list offers, if it has one. */
function optionsOf({ enum: options, type }: InputSchema): string[] | undefined {
  return options ?? (type === 'boolean' ? ['true', 'false'] : undefined);
}

function shown(json: string | undefined): string {
  const value = parseJson(json ?? 'null');
  return typeof value === 'string' ? value : value === null ? '' : stringifyJson(value);
}

const takesJson = ({ type }: InputSchema): boolean => type === 'array' || type === 'object';

function control(name: string, schema: InputSchema, typed: string | null): Html {
  const common = html`id="${name}" name="${name}" ${schema.default === undefined && 'required'}`;
  const options = optionsOf(schema);
  if (options) {
    const chosen = typed ?? schema.default;
    const items = options.map(
      (json) => html`<option value="${json}" ${json === chosen && 'selected'}>${shown(json)}</option>`,
    );
    return html`<select ${common}>
      ${!options.includes(schema.default ?? '') && html`<option value="">Choose</option>`}${items}
    </select>`;
  }
  const value = typed ?? shown(schema.default);
  if (schema.type === 'number' || schema.type === 'integer') {
    return html`<input ${common} type="number" step="any" value="${value}" />`;
  }
  // HTML drops a line break that follows the tag, and so would drop one that begins the text.
  return html`<textarea ${common} rows="2">${`\n${value}`}</textarea>`;
}

/** `typed` is a refused answer, which the person should not have to type again. */
export function questionForm({ fields = [], choices }: QuestionRecord, typed = new URLSearchParams()): Html {
  const controls = fields.map(([name, schema], index) => {
    const note = [schema.description, takesJson(schema) && 'Write it as JSON.'].filter(Boolean).join(' ');
    return html`<label for="field-${index}">${name}${note && html`<small>${note}</small>`}</label>
      ${control(`field-${index}`, schema, typed.get(`field-${index}`))}`;
  });
  const buttons = choices.map((choice) => html`<button name="choice" value="${choice}">${choice}</button>`);
  // Enter in a field presses the first button, which must not be a choice.
  const first = buttons.length > 0 ? html`<button disabled hidden></button>` : html`<button>Send</button>`;
  return html`<form method="post">
    ${controls}
    <div class="choices">${first}${buttons}</div>
  </form>`;
}

/** The answer's fields, as JSON text. Text is left for the rules to convert, or to refuse with their own words. */
export function fieldsIn(typed: URLSearchParams, { fields = [] }: QuestionRecord): string {
  const values = new Map<string, JsonValue>();
  for (const [index, [name, schema]] of fields.entries()) {
    const text = typed.get(`field-${index}`)?.replaceAll('\r\n', '\n');
    const isText = !optionsOf(schema) && (schema.type ?? 'string') === 'string';
    if (text === undefined || (text === '' && (!isText || shown(schema.default) === ''))) continue;
    values.set(name, optionsOf(schema) || takesJson(schema) ? jsonOrText(text) : text);
  }
  return stringifyJson(values);
}

function jsonOrText(text: string): JsonValue {
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof JsonSyntaxError) return text;
    throw error;
  }
}

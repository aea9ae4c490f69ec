import { NativeSelect, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { type JsonValue, stringifyJson } from '../../template/json';
import { tryJson } from '../components/json-text';
import { CodeInput } from '../components/values';

/** What has been typed into a form, by name. A field that is absent has not been touched. */
export type TypedInputs = ReadonlyMap<string, string>;

interface Declared {
  name: string;
  type: JsonValue | undefined;
  description: string | undefined;
  fallback: JsonValue | undefined;
  choices: JsonValue[] | undefined;
}

const JSON_HINTS = new Map<unknown, string>([
  ['array', 'A list, as JSON.'],
  ['object', 'A map, as JSON.'],
  [undefined, 'JSON, or plain text.'],
]);

const memberOf = (value: JsonValue | undefined, key: string): JsonValue | undefined =>
  value instanceof Map ? value.get(key) : undefined;

function declaredIn(schema: JsonValue | undefined): Declared[] {
  const properties = memberOf(schema, 'properties');
  return Array.from(properties instanceof Map ? properties : [], ([name, own]) => {
    const [type, description, choices] = ['type', 'description', 'enum'].map((key) => memberOf(own, key));
    return {
      name,
      type,
      description: typeof description === 'string' ? description : undefined,
      fallback: memberOf(own, 'default'),
      choices: Array.isArray(choices) ? choices : type === 'boolean' ? [true, false] : undefined,
    };
  });
}

const shown = (value: JsonValue): string => (typeof value === 'string' ? value : stringifyJson(value));

function textOf({ name, type, fallback, choices }: Declared, typed: TypedInputs): string {
  if (typed.has(name) || fallback === undefined || fallback === null) return typed.get(name) ?? '';
  return type === 'string' && !choices ? shown(fallback) : stringifyJson(fallback);
}

/** The form as a JSON object. It leaves defaults, numbers and bounds to the server, which names every fault. */
export function inputsJson(schema: JsonValue | undefined, typed: TypedInputs): string {
  const values = new Map<string, JsonValue>();
  for (const { name, type, fallback, choices } of declaredIn(schema)) {
    const text = typed.get(name);
    if (text === undefined) continue;
    if (type === 'string' && !choices) {
      // Only a default that the field showed can be cleared to empty text.
      if (text !== '' || typeof fallback === 'string') values.set(name, text);
    } else if (text.trim() !== '') {
      const read = tryJson(text);
      values.set(name, read.problem === undefined ? read.value : text);
    }
  }
  return stringifyJson(values);
}

interface InputFieldsProps {
  /** The JSON Schema of a flow's `inputs` or a question's `fields`. */
  schema: JsonValue | undefined;
  value: TypedInputs;
  onChange: (value: TypedInputs) => void;
}

export function InputFields({ schema, value, onChange }: InputFieldsProps): ReactNode {
  return declaredIn(schema).map((declared) => (
    <InputField
      key={declared.name}
      {...declared}
      text={textOf(declared, value)}
      onChange={(text) => onChange(new Map(value).set(declared.name, text))}
    />
  ));
}

function InputField(props: Declared & { text: string; onChange: (text: string) => void }): ReactNode {
  const { name, type, description, fallback, choices, text, onChange } = props;
  const isRequired = fallback === undefined;
  const common = { label: name, description, value: text, required: isRequired };
  if (choices) {
    const options = new Map(choices.map((choice) => [stringifyJson(choice), shown(choice)]));
    const unchosen = isRequired || fallback === null ? [{ value: '', label: '' }] : [];
    return (
      <NativeSelect
        {...common}
        data={[...unchosen, ...Array.from(options, ([value, label]) => ({ value, label }))]}
        onChange={(event) => onChange(event.target.value)}
      />
    );
  }
  const hint = JSON_HINTS.get(type);
  if (hint === undefined) return <TextInput {...common} onChange={(event) => onChange(event.target.value)} />;
  return <CodeInput {...common} description={`${description ?? ''} ${hint}`} rows={2} onChange={onChange} />;
}

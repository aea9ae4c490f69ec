import { type Command, Option } from 'commander';
import { escapeControls } from '../../logging/escape';
import { decodeText } from '../../language';
import { isJson } from '../../language/yaml/json-nodes';
import { quote } from '../../language/diagnostics';
import { readSampleEvent, renderSample, type Sample } from '../../flow-tests/render-sample';
import { RenderError } from '../../rules/rendering/render-error';
import { itemValue } from '../../rules/rendering/values';
import type { JsonValue, Value } from '../../template';
import { CliError } from '../cli-error';
import { readBytes } from '../files/files';
import { failWithDiagnostics, formatDiagnostics } from '../print-diagnostics';
import { located, valueOf } from '../files/read-value';
import { readItemValue } from '../remote/item-value';

interface RenderOptions {
  edition: '1' | '2';
  file?: string;
  event?: string;
  payload?: string;
  input?: string;
  context?: string[];
  item?: string[];
}

const EXAMPLES = `
A value is JSON or YAML, or @FILE to read it from a file. An item's file is typed as
"catchflow datastore put" types it.

Examples:
  catchflow render --edition 2 'Hello, {{ Event.Payload.name|upper }}!' --payload '{"name": "Ada"}'
  catchflow render --file message.txt --event event.json --context app=shop`;

export function define(command: Command): void {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  command
    .argument('[template]', 'The template')
    .addOption(new Option('--edition <number>', 'The edition of its flow').choices(['1', '2']).default('1'))
    .option('--file <file>', 'Read the template from a file, or - for standard input')
    .option('--event <file>', 'A file with an event, as a pack posts it or as the API shows it')
    .option('--payload <value>', 'Event.Payload')
    .option('--input <value>', 'Input')
    .option(
      '--context <key=value>',
      'An entry of Context, which is text in edition 1; may be repeated',
      collect,
    )
    .option('--item <key=value>', 'A datastore item; may be repeated', collect)
    .addHelpText('after', EXAMPLES)
    .action(render);
}

function render(typed: string | undefined, options: RenderOptions): void {
  const { file } = options;
  if ((typed === undefined) === (file === undefined)) throw new CliError('Give either a template or --file.');
  const source =
    file === undefined
      ? (typed ?? '')
      : located(file, () => decodeText(readBytes(file)).replace(/\r\n?/g, '\n'));
  const { text, diagnostics } = renderSample(source, sampleOf(options));
  for (const each of diagnostics)
    each.fix &&= each.fix.replace('give a script flow edition: 2', 'add --edition 2');
  const checked = { path: file ?? 'template', source, diagnostics };
  if (text === undefined) {
    failWithDiagnostics(checked);
    return;
  }
  process.stderr.write(formatDiagnostics(checked).join('\n'));
  // A terminal would obey control characters. A pipe gets the text exactly.
  const shown = process.stdout.isTTY ? text.replace(/[^\n\t]+/g, escapeControls) : text;
  process.stdout.write(shown.endsWith('\n') ? shown : `${shown}\n`);
}

function sampleOf({ edition, event, payload, input, context = [], item = [] }: RenderOptions): Sample {
  const read =
    event === undefined
      ? {}
      : located(event, () => readSampleEvent(readBytes(event), /\.json$/i.test(event)));
  return {
    ...read,
    ...(payload !== undefined && { payload: valueOf('--payload', payload) }),
    input: input === undefined ? null : valueOf('--input', input),
    edition: edition === '2' ? 2 : undefined,
    context: context
      .map((entry) => pairOf('--context', entry))
      .map(([key, typed]) => [key, edition === '2' ? valueOrText('--context', typed) : typed]),
    datastore: new Map(
      item.map((entry) => pairOf('--item', entry)).map(([key, typed]) => [key, itemOf(key, typed)]),
    ),
  };
}

/** Plain words stay as they are typed: YAML would drop what follows a "#", and make a map of "Note: late". */
function valueOrText(flag: string, typed: string): JsonValue {
  return /^\s*[[{'"@]/.test(typed) || isJson(typed) ? valueOf(flag, typed) : typed;
}

function itemOf(key: string, typed: string): Value {
  if (!typed.startsWith('@')) return valueOrText('--item', typed);
  const { body, type } = readItemValue(typed);
  try {
    return itemValue({ key, description: '', contentType: type, value: Buffer.from(body) });
  } catch (error) {
    if (error instanceof RenderError) throw new CliError(`${typed.slice(1)}: ${error.message}`);
    throw error;
  }
}

function pairOf(flag: string, entry: string): [string, string] {
  const at = entry.indexOf('=');
  if (at < 1) throw new CliError(`${flag} is ${quote(entry)}. Write it as KEY=VALUE.`);
  return [entry.slice(0, at), entry.slice(at + 1)];
}

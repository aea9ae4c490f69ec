import type { Command } from 'commander';
import { escapeControls } from '../../logging/escape';
import { decodeText } from '../../language';
import { quote } from '../../language/diagnostics';
import { readSampleEvent, renderSample, type Sample } from '../../flow-tests/render-sample';
import { CliError } from '../cli-error';
import { readBytes } from '../files/files';
import { failWithDiagnostics, formatDiagnostics } from '../print-diagnostics';
import { located, valueOf } from '../files/read-value';

interface RenderOptions {
  file?: string;
  event?: string;
  payload?: string;
  input?: string;
  context?: string[];
  item?: string[];
}

const EXAMPLES = `
A value is JSON or YAML, or @FILE to read it from a file.

Examples:
  catchflow render 'Hello, {{ Event.Payload.name|upper }}!' --payload '{"name": "Ada"}'
  catchflow render --file message.txt --event event.json --context app=shop`;

export function define(command: Command): void {
  const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];
  command
    .argument('[template]', 'The template')
    .option('--file <file>', 'Read the template from a file, or - for standard input')
    .option('--event <file>', 'A file with an event, as a pack posts it or as the API shows it')
    .option('--payload <value>', 'Event.Payload')
    .option('--input <value>', 'Input')
    .option('--context <key=text>', 'An entry of Context; may be repeated', collect)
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

function sampleOf({ event, payload, input, context = [], item = [] }: RenderOptions): Sample {
  const read = event === undefined ? {} : located(event, () => readSampleEvent(readBytes(event)));
  return {
    ...read,
    ...(payload !== undefined && { payload: valueOf('--payload', payload) }),
    input: input === undefined ? null : valueOf('--input', input),
    context: context.map((entry) => pairOf('--context', entry)),
    datastore: new Map(
      item.map((entry) => pairOf('--item', entry)).map(([key, value]) => [key, valueOf('--item', value)]),
    ),
  };
}

function pairOf(flag: string, entry: string): [string, string] {
  const at = entry.indexOf('=');
  if (at < 1) throw new CliError(`${flag} is ${quote(entry)}. Write it as KEY=VALUE.`);
  return [entry.slice(0, at), entry.slice(at + 1)];
}

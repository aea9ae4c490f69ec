import type { Edition, Entries } from '../engine/flow';
import { decodeText, type Diagnostic } from '../language';
import { Report, sentence } from '../language/diagnostics';
import { explainTemplateError, templateWarnings } from '../language/templates/template-problems';
import { jsonFaultIn, parseDocument } from '../language/yaml/document';
import { Field } from '../language/yaml/field';
import { eventValue, record } from '../rules/rendering/values';
import {
  compileTemplate,
  partText,
  stringifyJson,
  TemplateError,
  type JsonValue,
  type Template,
  type Value,
} from '../template';
import { readTexts, readTime } from './read-values';
import { packOf } from './sandbox';

interface SampleEvent {
  name?: string;
  packName?: string;
  packLabels?: Entries;
  payload?: JsonValue;
  createdAt?: string;
  receivedAt?: string;
}

export interface Sample extends SampleEvent {
  input: JsonValue;
  edition?: Edition;
  /** In edition 1, only text. */
  context: Entries<JsonValue>;
  datastore: Map<string, Value>;
}

/**
 * Reads an event as a pack posts it, or as the API shows it.
 *
 * @throws SourceError
 */
export function readSampleEvent(bytes: Uint8Array, isJson = false): SampleEvent {
  const { root, report } = parseDocument(decodeText(bytes));
  const fault = isJson ? jsonFaultIn(report.text) : undefined;
  if (fault)
    report.fail({
      offset: fault.offset,
      message: sentence(`This is not JSON: ${fault.message}`),
      fix: 'Correct it.',
    });
  const file = new Field({ report, version: '1.2', lenient: false }, root);
  const keysOf = (field?: Field): Map<string, Field> =>
    new Map(field?.entries().map((entry) => [entry.key.toLowerCase(), entry]));
  const fields = keysOf(file);
  if (!fields.has('event') && !fields.has('payload'))
    file.error(
      'An event has the keys "event" and "payload".',
      'If this is only a payload, give it as --payload @FILE.',
    );
  const pack = keysOf(fields.get('pack'));
  const event = {
    name: fields.get('event')?.text(),
    packName: pack.get('name')?.text(),
    packLabels: readTexts(pack.get('labels')),
    payload: fields.get('payload')?.json(),
    createdAt: readTime(fields.get('createdat')),
    receivedAt: readTime(fields.get('receivedat')),
  };
  if (report.hasErrors) report.fail();
  return event;
}

/** Renders a template as a command's input would be. There is a text unless there is an error. */
export function renderSample(source: string, sample: Sample): { text?: string; diagnostics: Diagnostic[] } {
  const report = new Report(source);
  const variables = variablesOf(sample);
  let template: Template | undefined;
  try {
    template = compileTemplate(source, sample.edition);
    for (const { level, ...warning } of templateWarnings(source, template, new Set(variables.keys())))
      report.add(level, warning);
    const parts = template.renderParts({
      variables,
      now: () => (sample.edition && sample.receivedAt ? Date.parse(sample.receivedAt) : Date.now()),
      random: Math.random,
      datastore: (key) => sample.datastore.get(key),
    });
    return { text: parts.map(partText).join(''), diagnostics: report.diagnostics() };
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
    const problem = template
      ? { message: sentence(error.message) }
      : explainTemplateError(error.message, sample.edition);
    report.add('error', { ...problem, offset: error.offset });
    // A warning about a literal argument foretells this very error, at another column.
    const isEcho = ({ severity, message }: Diagnostic): boolean =>
      severity === 'warning' && problem.message.toLowerCase().endsWith(message.toLowerCase());
    return { diagnostics: report.diagnostics().filter((diagnostic) => !isEcho(diagnostic)) };
  }
}

function variablesOf(sample: Sample): Map<string, Value> {
  const {
    name = 'Sample',
    packName = 'Console',
    packLabels = [],
    payload = null,
    createdAt,
    receivedAt,
  } = sample;
  const event = eventValue({
    kind: 'event',
    position: 1,
    time: receivedAt === undefined ? Date.now() : Date.parse(receivedAt),
    pack: packOf({ packName, packLabels }),
    name,
    payload: stringifyJson(payload),
    createdAt,
  });
  return new Map([
    ['Event', event],
    ['Context', record(sample.context)],
    ['Input', sample.input],
    ['Run', record([['Id', 'sample-1']])],
  ]);
}

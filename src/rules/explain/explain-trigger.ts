import type { Reason, Unstarted } from '../../api/responses';
import { shorten } from '../../engine/context';
import type { Edition, EventPattern, Flow } from '../../engine/flow';
import type { EventNote, LogEntry } from '../../ledger/records';
import { stringifyJson, toJsonValue } from '../../template';
import { triggersOf } from '../flow-index';
import type { Misfit } from '../events/pattern';
import { RenderError } from '../rendering/render-error';
import { quote } from '../rendering/renderer';
import { rendering } from '../rendering/rendering';
import { beforeStart } from '../runs/starting';
import { tryTriggers, type Trial } from '../events/triggers';
import { startingVariables } from '../rendering/variables';
import type { TemplateSources } from '../environment';

const VARIABLE = /(?<![\w.'"])(?:Event|Context|Input)(?:\.[\p{L}\p{N}_]+)+/gu;

/** Works out, after the fact, why an event did not start a flow. `notes` are what accepting it left about that flow. */
export async function explainUnstarted(
  sources: TemplateSources,
  flow: Flow,
  entry: LogEntry,
  notes: EventNote[],
): Promise<Unstarted> {
  const unstarted: Unstarted = { flow: flow.name, reasons: [] };
  const watched: TemplateSources = {
    ...sources,
    item(key) {
      unstarted.readCurrentDatastore = true;
      return sources.item(key);
    },
  };
  const kept = notes.filter(({ runId }) => runId === undefined);
  for (const { type, step, message = '' } of kept) {
    unstarted.reasons.push({
      step,
      test: type === 'skipped' || type === 'batched' ? type : 'error',
      message,
    });
  }
  const exclusion = kept.length === 0 ? whyExcluded(flow, entry) : undefined;
  if (exclusion !== undefined) return { ...unstarted, reasons: [{ test: 'event', message: exclusion }] };

  const isKept = (trial: Trial): boolean =>
    kept.some(({ type, step }) => type === 'error' && step === trial.step?.id);
  const trials = await beforeStart(
    watched,
    flow,
    () => '',
    (renderer) =>
      tryTriggers(renderer, flow, entry).map((trial) =>
        trial.verdict.fits || isKept(trial) ? [] : [describeMisfit(trial, trial.verdict)],
      ),
  );
  unstarted.reasons.push(...trials.flat());
  if (unstarted.reasons.length === 0)
    unstarted.reasons.push(trials.length > 0 ? CHANGED : otherEvent(flow, entry));
  return unstarted;
}

export type Rendering = { text: string } | { error: string };

/** Renders a template with the variables that a trigger had for this event. */
export async function renderWithEvent(
  sources: TemplateSources,
  entry: LogEntry,
  template: string,
  edition?: Edition,
): Promise<Rendering> {
  const variables = startingVariables(() => '');
  try {
    return {
      text: await rendering(sources, variables, (renderer) =>
        renderer.inEdition(edition).withEvent(entry).text(template),
      ),
    };
  } catch (error) {
    if (!(error instanceof RenderError)) throw error;
    return { error: error.message };
  }
}

const CHANGED: Reason = {
  test: 'unknown',
  message:
    'The trigger fits now, but did not then. It reads something that changes: the datastore, the time or a random value.',
};

function whyExcluded({ name }: Flow, { onlyFor, endOf }: LogEntry): string | undefined {
  if (onlyFor !== undefined) return `This event was meant for flow ${onlyFor} alone, so no trigger saw it.`;
  return endOf === name ? 'A flow is never started by the end of one of its own runs.' : undefined;
}

function otherEvent(flow: Flow, { pack, name }: LogEntry): Reason {
  const actual = `${pack.name}.${name}`;
  const expected = [
    ...new Set(triggersOf(flow).map((trigger) => `${trigger.packName}.${trigger.name}`)),
  ].join(', ');
  const message = expected ? `It starts on ${expected}, and this is ${actual}.` : 'It has no trigger.';
  return { test: 'event', message, expected, actual };
}

export function describeMisfit({ step, pattern }: Pick<Trial, 'step' | 'pattern'>, misfit: Misfit): Reason {
  const { test, subject, error } = misfit;
  if (error !== undefined) return { step: step?.id, test: 'error', message: error };
  if (test === 'where')
    return { step: step?.id, ...describeCondition(step ? 'criteria' : 'where', pattern, misfit) };

  const [expected, actual] = [misfit.expected, misfit.actual].map((text) => text && shorten(text, 500));
  const what =
    subject === undefined
      ? 'The keystroke'
      : `The ${test === 'match' ? "payload's" : "pack's label"} ${subject}`;
  const message = `${what} is ${actual === undefined ? 'missing' : quote(actual)}, and must be ${quote(expected ?? '')}.`;
  return { step: step?.id, test, message, subject, expected, actual };
}

function describeCondition(
  test: 'criteria' | 'where',
  { where: template = '' }: EventPattern,
  { renderer }: Misfit,
): Reason {
  const values: Reason['values'] = [];
  for (const name of new Set(template.match(VARIABLE))) {
    try {
      values.push({
        name,
        value: shorten(stringifyJson(toJsonValue(renderer.value(`{{ ${name} }}`))), 500),
      });
    } catch (error) {
      // It only looked like a variable, or stands in a branch that was not taken.
      if (!(error instanceof RenderError)) throw error;
    }
  }
  const shown = values.map(({ name, value }) => `${name} = ${value}`).join(', ');
  return { test, message: `${template.trim()} is false${shown && `, with ${shown}`}.`, template, values };
}

import type { Schedule, ScriptFlow, Trigger } from '../../engine/flow';
import { checkSchedule } from '../../template';
import { sentence } from '../diagnostics';
import { patternOf } from '../event-pattern';
import { TRIGGER, TRIGGER_INPUT } from '../flow-keys';
import { nonEmpty, type FlowReader } from '../flow-reader';
import { warnOfDeclaredInput } from '../inputs/literal-input';
import type { Field } from '../yaml/field';
import { optional, readKeys, required, table } from '../yaml/keys';
import { readChoice } from './run-limits';

const MISSED = ['last', 'all', 'none'] as const;

const NO_EVENT = 'A schedule needs no event. To have both, make "trigger" a list.';

export const SCHEDULE = table(
  'a schedule',
  {
    schedule: required(
      { type: 'string', examples: ['0 9 * * 1-5', '@daily'] },
      'When to start a run, as in a crontab: five fields, six with the seconds first, or a name such as @daily.',
    ),
    zone: optional({ type: 'string', examples: ['Europe/Berlin'] }, 'The time zone. By default, UTC.'),
    missed: optional(
      { enum: MISSED },
      'Which of the times that were due during an outage start a run: the last (the default), all, or none.',
    ),
    input: TRIGGER_INPUT,
  },
  {
    packName: NO_EVENT,
    name: NO_EVENT,
    timezone: 'Did you mean "zone"?',
    timeZone: 'Did you mean "zone"?',
    tz: 'Did you mean "zone"?',
    where: 'A schedule always starts its run. Begin the flow with an "if".',
    context: 'Give the run an "input", or begin the flow with "context".',
  },
);

/** Reads `trigger`, which holds events and schedules. `inputs` are the flow's own. */
export function readTriggers(
  reader: FlowReader,
  field: Field | undefined,
  inputs: ScriptFlow['inputs'],
): Pick<ScriptFlow, 'triggers' | 'schedules'> {
  const triggers: Trigger[] = [];
  const schedules: Schedule[] = [];
  const items = !field || field.node.kind === 'list' || field.isNull ? (field?.items() ?? []) : [field];
  for (const item of items) {
    const keys = item.node.kind === 'map' ? item.entries() : [];
    const isSchedule = keys.some(({ key }) => key === 'schedule');
    const byClock = isSchedule
      ? undefined
      : keys.find(({ key }) => /^(cron|crontab|every|interval)$/.test(key));
    if (byClock) {
      const cron =
        byClock.key.startsWith('cron') && byClock.node.kind === 'scalar' ? byClock.text() : '*/5 * * * *';
      const fix = `To start runs by the clock, write "schedule: '${cron.slice(0, 60)}'".`;
      byClock.report('error', `${byClock.label} is not a key of a trigger.`, fix, 'key');
      continue;
    }
    if (isSchedule) schedules.push(readSchedule(reader, item));
    else triggers.push(readTrigger(reader, item));
    const input = keys.find(({ key }) => key === 'input');
    if (inputs && keys.length > 0) warnOfDeclaredInput(input, item, inputs, 'this flow');
  }
  return { triggers, schedules: nonEmpty(schedules) };
}

function readTrigger(reader: FlowReader, item: Field): Trigger {
  const fields = readKeys(item, TRIGGER);
  const trigger: Trigger = patternOf(reader, item, fields);
  const input = reader.jsonTemplate(fields.input, 'value');
  return input === undefined ? trigger : Object.assign(trigger, { input });
}

function readSchedule(reader: FlowReader, item: Field): Schedule {
  const fields = readKeys(item, SCHEDULE);
  const isText = fields.schedule?.node.kind === 'scalar' && !fields.schedule.isNull;
  if (!isText)
    fields.schedule?.expected('cron text', `Write it like "schedule: '0 9 * * 1-5'", with "zone" beside it.`);
  const cron = isText ? (fields.schedule?.text().trim() ?? '') : '@daily';
  const zone = fields.zone?.text().trim() ?? 'UTC';
  const fault = checkSchedule(cron, zone);
  const field = fault && fields[fault.key];
  if (field?.node.kind === 'scalar' && field.text().includes('{{'))
    field.error(`${field.label} is never a template.`, 'Write the value itself.');
  else if (fault && field?.node.kind === 'scalar') field.error(sentence(fault.message), sentence(fault.fix));
  return reader.part(fields, {
    cron,
    zone,
    missed: readChoice(fields.missed, MISSED, 'a choice for "missed"', 'The choices are'),
    input: reader.jsonTemplate(fields.input, 'value'),
  });
}

import { CHAIN, COMMAND } from './calls';
import { INPUTS } from './inputs/read-inputs';
import { ANY, listOf, NAME, ref, TEXT, TEXT_MAP } from './key-schemas';
import { BATCH, CONCURRENCY, THROTTLE } from './starting/run-limits';
import { optional, required, table, type Key, type KeyTable } from './yaml/keys';

const EVENT_KEYS = {
  packName: required(NAME, 'The name of the pack that sends the event.'),
  name: required(NAME, 'The name of the event.'),
  packLabels: optional(TEXT_MAP, 'Labels that the sending pack must have. The values are templates.'),
};

export const EVENT = table('an event', EVENT_KEYS);

const CRITERIA = 'The condition of a step is "criteria".';

export const STEP = table(
  'a step',
  {
    id: optional(TEXT, 'A name for the step, unique in the flow.'),
    dependsOn: optional(
      listOf(NAME),
      'Ids of steps, any one of which must have finished. Without it the step is a trigger.',
    ),
    event: required(ref('event'), 'The event that fires the step, as { packName, name }.', EVENT),
    context: optional(TEXT_MAP, 'Templates whose texts this step and later ones read as Context.'),
    criteria: optional(TEXT, 'A template that must yield true for the step to fire.'),
    command: optional(ref('command'), 'The command to send.', COMMAND),
    chain: optional(ref('chain'), 'A script flow to run, in place of a command.', CHAIN),
  },
  { where: CRITERIA, if: CRITERIA, when: CRITERIA, condition: CRITERIA, name: 'A step is named by "id".' },
);

const TRIGGER_KEYS = {
  ...EVENT_KEYS,
  name: optional(NAME, 'The name of the event. Required, unless keystroke makes it KeyDown.'),
  context: optional(
    { type: ['object', 'null'] },
    'Entries that are added to Context if the event is caught.',
  ),
  match: optional(
    TEXT_MAP,
    "Payload paths, such as user.id or labels['a.b'], each with a template that its value must equal.",
  ),
  where: optional(TEXT, 'A condition that the event must meet.'),
  criteria: optional(TEXT, 'Another name for where.'),
  keystroke: optional(NAME, 'A key with exactly these modifiers, such as ctrl+shift+A.'),
};

export const TRIGGER_INPUT = optional(
  ANY,
  'Any JSON value, which the run reads as Input. Every string in it is a template.',
);

export const TRIGGER = table(
  'a trigger',
  { ...TRIGGER_KEYS, input: TRIGGER_INPUT },
  {
    since: 'There is no run before a trigger, so it has no "since". Remove it.',
    zone: 'It goes beside "schedule".',
  },
);

export const LIMIT_A_WAIT = 'To limit a wait, put it in a "do" with "expire".';

export const PATTERN = table(
  'an event pattern',
  {
    ...TRIGGER_KEYS,
    since: optional(
      NAME,
      'Ignores events from before a command (its id), from before now (now), or resumes after the previous one (last).',
    ),
  },
  {
    timeout: LIMIT_A_WAIT,
    expire: LIMIT_A_WAIT,
    schedule: 'To wait for a time, write "timeout" with "until".',
  },
);

function flowTable<Name extends string>(
  what: string,
  keys: Record<Name, Key>,
  advice: Record<string, string>,
): KeyTable<Name | 'name' | 'description' | 'title' | 'concurrency' | 'links'> {
  return table(
    what,
    {
      name: required(NAME, 'The name of the flow. Uploading the same name again replaces it.'),
      description: optional(TEXT, 'What the flow is for.'),
      title: optional(TEXT, 'A template that names each run, wherever it is shown.'),
      concurrency: optional(ref('concurrency'), 'Limits how many runs are live for each key.', CONCURRENCY),
      ...keys,
      links: optional(ANY, 'Ignored, so that a flow fetched from the API can be uploaded again.'),
    },
    advice,
  );
}

export const STEP_FLOW = flowTable(
  'a step flow',
  {
    steps: optional(listOf(ref('step')), 'Pairs of an event and the command that it fires.'),
  },
  {
    trigger:
      'A step flow is started by its steps that have no "dependsOn". For a script flow, write "do" in place of "steps".',
    ...Object.fromEntries(
      ['edition', 'inputs', 'throttle', 'batch', 'onFatal', 'finally', 'tool'].map((key) => [
        key,
        'Only a script flow has it, which is one with "do" in place of "steps".',
      ]),
    ),
  },
);

const STARTS = [ref('trigger'), ref('schedule')];

export const SCRIPT_FLOW = flowTable(
  'a script flow',
  {
    edition: optional(
      { enum: [1, 2] },
      "With 2, templates are Jinja and values keep their type. By default 1, whose templates are Flyte's.",
    ),
    inputs: optional(
      INPUTS,
      'The names that Input has, each with its type. A start that does not fit is refused.',
    ),
    trigger: optional(
      { anyOf: [...STARTS, listOf({ anyOf: STARTS })] },
      'The event or schedule, or a list of them, that starts a run. Without it only chain or the API does.',
    ),
    throttle: optional(ref('throttle'), 'Limits how often runs begin for each key.', THROTTLE),
    batch: optional(ref('batch'), 'Gathers triggering events, and starts one run for them all.', BATCH),
    tool: optional({ type: 'boolean' }, 'With true, /mcp serves the flow as a tool.'),
    results: optional(listOf(NAME), 'The names that exit may give.'),
    do: required(listOf(ref('statement')), 'The statements to run, in order.'),
    onFatal: optional(
      listOf(ref('statement')),
      'Statements to run when the flow has failed. They see Error.',
    ),
    finally: optional(listOf(ref('statement')), 'Statements to run last, however the run ends.'),
  },
  {
    on: 'The event that starts a run is "trigger".',
    schedule: 'Indent it under "trigger".',
    cron: 'Write "trigger", with "schedule" under it.',
    input: 'Declare them under "inputs". A trigger gives them with its own "input".',
    version: 'To choose the template language, write "edition: 2".',
    onError: 'Did you mean "onFatal"?',
    onFailure: 'Did you mean "onFatal"?',
  },
);

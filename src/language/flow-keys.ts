import { CHAIN, COMMAND } from './calls';
import { ANY, listOf, NAME, ref, TEXT, TEXT_MAP } from './key-schemas';
import { optional, required, table, type Key, type KeyTable } from './yaml/keys';

export const CONCURRENCY_MODES = ['skip', 'restart', 'queue'] as const;

export const CONCURRENCY = table('"concurrency"', {
  key: optional(
    TEXT,
    'A template. At most one run is live for each text that it yields; by default, one in all.',
  ),
  mode: optional(
    { enum: CONCURRENCY_MODES },
    'What a second run does: it is dropped (skip, the default), replaces the first (restart), or waits (queue).',
  ),
});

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
  context: optional(TEXT_MAP, 'Templates whose texts are added to Context if the event is caught.'),
  match: optional(TEXT_MAP, 'Dotted payload paths, each with a template that its value must equal.'),
  where: optional(TEXT, 'A condition that the event must meet.'),
  criteria: optional(TEXT, 'Another name for where.'),
  keystroke: optional(NAME, 'A key with exactly these modifiers, such as ctrl+shift+A.'),
};

export const TRIGGER = table('a trigger', TRIGGER_KEYS);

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
  { timeout: LIMIT_A_WAIT, expire: LIMIT_A_WAIT },
);

function flowTable<Name extends string>(
  what: string,
  keys: Record<Name, Key>,
  advice: Record<string, string>,
): KeyTable<Name | 'name' | 'description' | 'concurrency' | 'links'> {
  return table(
    what,
    {
      name: required(NAME, 'The name of the flow. Uploading the same name again replaces it.'),
      description: optional(TEXT, 'What the flow is for.'),
      concurrency: optional(ref('concurrency'), 'Limits the flow to one live run for each key.', CONCURRENCY),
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
  },
);

export const SCRIPT_FLOW = flowTable(
  'a script flow',
  {
    trigger: optional(
      { anyOf: [ref('trigger'), listOf(ref('trigger'))] },
      'The event, or any of a list of events, that starts a run. Without it only chain or the API does.',
    ),
    results: optional(listOf(NAME), 'The names that exit may give.'),
    do: required(listOf(ref('statement')), 'The statements to run, in order.'),
  },
  { on: 'The event that starts a run is "trigger".' },
);

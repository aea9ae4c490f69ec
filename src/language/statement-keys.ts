import type { Statement } from '../engine/flow';
import {
  ANY,
  CHAIN,
  COMMAND,
  DURATION,
  LIMIT_A_WAIT,
  listOf,
  NAME,
  PATTERN,
  ref,
  TEXT,
  TEXT_MAP,
} from './flow-keys';
import { optional, required, table, type KeyTable } from './yaml/keys';

const BODY = listOf(ref('statement'));
const MEMBERS = { type: 'array', minItems: 1, items: ref('member') };

const id = optional(TEXT, 'A name for the statement, unique in the flow.');
const then = optional(BODY, 'Statements to run when the wait has ended.');
const loopBody = required(BODY, 'The statements to repeat.');

export const EXPIRE = table('"expire"', {
  after: required(DURATION, 'How long the block may take.'),
  then: optional(BODY, 'Statements to run at the deadline.'),
});

/** Each statement is named by a key of its own, beside which the other keys of its table stand. */
export const STATEMENTS = {
  catch: table(
    'a "catch" statement',
    {
      catch: required(ref('pattern'), 'Waits for one event.', PATTERN),
      as: optional(NAME, 'A variable that keeps the event for later templates.'),
      then,
      id,
    },
    { expire: LIMIT_A_WAIT },
  ),
  or: table('an "or" statement', {
    or: required(MEMBERS, 'Waits until the first member ends, and cancels the others.'),
    id,
  }),
  and: table('an "and" statement', {
    and: required(MEMBERS, 'Waits until every member has ended, in any order.'),
    id,
  }),
  composite: table('a "composite" statement', {
    composite: required(
      MEMBERS,
      'Waits until its members have ended with none of its "not" events in between.',
    ),
    id,
  }),
  not: table('a "not" statement', {
    not: required({ ...MEMBERS, items: ref('catchStatement') }, 'Holds if none of these events occurs.'),
    for: optional(DURATION, 'How long it must stay quiet. Each of the events starts that time again.'),
    id,
  }),
  timeout: table('a "timeout" statement', { timeout: required(DURATION, 'Pauses for this long.'), then, id }),
  command: table(
    'a "command" statement',
    {
      command: required(ref('scriptCommand'), 'Sends a command and waits for its result.', COMMAND),
      as: optional(NAME, 'A variable that keeps the result for later templates.'),
      then,
      onFatal: optional(
        BODY,
        'Statements to run after a FATAL result or a time-out. Without it the run fails.',
      ),
      wait: optional(
        { type: 'boolean' },
        'With false the run goes straight on, and the command outlives it.',
      ),
      id,
    },
    { event: 'Wait for the event with a "catch" before this statement.' },
  ),
  chain: table('a "chain" statement', {
    chain: required(ref('scriptChain'), 'Runs another script flow and waits for its end.', CHAIN),
    as: optional(NAME, "A variable that keeps the child's Result and Output."),
    then,
    onFatal: optional(BODY, 'Statements to run if the child fails. Without it the run fails.'),
    id,
  }),
  do: table('a "do" statement', {
    do: required(BODY, 'A block of statements.'),
    expire: optional(
      { anyOf: [DURATION, ref('expire')] },
      'A deadline for the block. At it, the waits inside are cancelled and the run goes on after the block.',
      EXPIRE,
    ),
    id,
  }),
  state: table('a "state" statement', {
    state: required(NAME, 'A place to jump to, unique in the flow.'),
    id,
  }),
  jump: table('a "jump" statement', {
    jump: required(NAME, 'Goes to a state in this list of statements, or in one around it.'),
    id,
  }),
  exit: table('an "exit" statement', {
    exit: required(TEXT, 'Ends the run, with this result if one is given.'),
    output: optional(
      ANY,
      'Any JSON value, which a parent reads as Output. Every string in it is a template.',
    ),
    id,
  }),
  context: table('a "context" statement', {
    context: required(TEXT_MAP, 'Templates whose texts are added to Context.'),
    id,
  }),
  if: table('an "if" statement', {
    if: required(NAME, 'A condition.'),
    then: optional(BODY, 'Statements to run if the condition holds.'),
    else: optional(BODY, 'Statements to run if it does not.'),
    id,
  }),
  switch: table('a "switch" statement', {
    switch: required(NAME, 'A template whose text picks one of the cases.'),
    cases: required(
      { type: ['object', 'null'], additionalProperties: BODY },
      'The statements to run for each text.',
    ),
    default: optional(BODY, 'Statements to run if no case fits.'),
    id,
  }),
  while: table(
    'a "while" statement',
    {
      while: required(NAME, 'Repeats "do" as long as this condition holds.'),
      do: loopBody,
      id,
    },
    { expire: LIMIT_A_WAIT },
  ),
  for: table(
    'a "for" statement',
    {
      for: required(NAME, 'A variable that holds each item of "in" in turn.'),
      in: required({ type: 'string' }, 'One {{ }} that yields a list.'),
      do: loopBody,
      id,
    },
    { expire: LIMIT_A_WAIT },
  ),
  trace: table('a "trace" statement', {
    trace: required(TEXT, "A template for a line in the run's history."),
    id,
  }),
} satisfies Record<Statement['type'], KeyTable>;

export const STATEMENT_TYPES = Object.keys(STATEMENTS) as Statement['type'][];

export const MEMBER_TYPES = [
  'catch',
  'timeout',
  'command',
  'chain',
  'and',
  'or',
  'composite',
  'not',
] as const;

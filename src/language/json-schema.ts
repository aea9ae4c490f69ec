import { CHAIN, COMMAND, RETRY, SCRIPT_COMMAND, SCRIPT_RETRY } from './calls';
import { EVENT, PATTERN, SCRIPT_FLOW, STEP, STEP_FLOW, TRIGGER } from './flow-keys';
import { INPUT } from './inputs/read-inputs';
import { ref } from './key-schemas';
import { BATCH, CONCURRENCY, THROTTLE } from './starting/run-limits';
import { SCHEDULE } from './starting/triggers';
import { BARE_TYPES, definitionOf, STATEMENT_TYPES } from './statements';
import { ASK } from './statements/members/ask';
import { EXPIRE } from './statements/do';
import { EMIT } from './statements/emit';
import { MEMBER_TYPES } from './statements/members/groups';
import { STORE } from './statements/store';
import { UNTIL } from './statements/members/timeout';
import { requiredInAnyCase, tableSchema, type KeyTable, type Schema } from './yaml/keys';

/** The shape of a flow file, for editors. What templates and names mean is left to `readFlow`. */
export function flowJsonSchema(): object {
  const statement = (type: string): Schema => ref(`${type}Statement`);
  const named = { anyOf: [{ required: ['name'] }, { required: ['keystroke'] }] };
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Catchflow flow',
    description: 'A step flow, which has "steps", or a script flow, which has "do".',
    anyOf: [ref('stepFlow'), ref('scriptFlow')],
    definitions: {
      stepFlow: {
        ...tableSchema(STEP_FLOW, true),
        not: {
          anyOf: [
            { required: ['do'] },
            { anyOf: [{ required: ['trigger'] }, { required: ['results'] }], not: { required: ['steps'] } },
          ],
        },
      },
      step: { ...tableSchema(STEP, true), oneOf: ['command', 'chain'].map(requiredInAnyCase) },
      event: tableSchema(EVENT, true),
      command: tableSchema(COMMAND, true),
      chain: tableSchema(CHAIN, true),
      retry: orNull(tableSchema(RETRY, true)),
      concurrency: orNull(tableSchema(CONCURRENCY, true)),
      scriptFlow: tableSchema(referring(SCRIPT_FLOW, 'concurrency', 'scriptConcurrency'), false),
      scriptConcurrency: orNull(tableSchema(CONCURRENCY, false)),
      trigger: { ...tableSchema(TRIGGER, false), ...named },
      pattern: { ...tableSchema(PATTERN, false), ...named },
      scriptCommand: tableSchema(SCRIPT_COMMAND, false),
      scriptRetry: orNull(tableSchema(SCRIPT_RETRY, false)),
      scriptChain: tableSchema(CHAIN, false),
      expire: { ...tableSchema(EXPIRE, false), ...oneOfKeys('after', 'until') },
      schedule: tableSchema(SCHEDULE, false),
      throttle: tableSchema(THROTTLE, false),
      batch: { ...tableSchema(BATCH, false), anyOf: [{ required: ['size'] }, { required: ['within'] }] },
      until: tableSchema(UNTIL, false),
      ask: tableSchema(ASK, false),
      emit: tableSchema(EMIT, false),
      store: { ...tableSchema(STORE, false), ...oneOfKeys('value', 'add', 'delete') },
      input: orNull(tableSchema(INPUT, false)),
      statement: {
        anyOf: [...STATEMENT_TYPES.map(statement), ...BARE_TYPES.map(bareStatement)],
      },
      member: { anyOf: MEMBER_TYPES.map(statement) },
      ...Object.fromEntries(
        STATEMENT_TYPES.map((type) => [`${type}Statement`, tableSchema(definitionOf(type).keys, false)]),
      ),
    },
  };
}

function bareStatement(type: (typeof BARE_TYPES)[number]): Schema {
  return { const: type, description: definitionOf(type).keys.keys[type]?.description };
}

function oneOfKeys(...names: string[]): Schema {
  return { oneOf: names.map((name) => ({ required: [name] })) };
}

function orNull(schema: Schema): Schema {
  return { ...schema, type: ['object', 'null'] };
}

/** Points a key that both kinds of flow share at a script flow's definition, which refuses unknown keys. */
function referring<Name extends string>(
  keyTable: KeyTable<Name>,
  name: NoInfer<Name>,
  definition: string,
): KeyTable {
  const { keys } = keyTable;
  return { ...keyTable, keys: { ...keys, [name]: { ...keys[name], schema: ref(definition) } } };
}

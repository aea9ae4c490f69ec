import { flowJsonSchema } from '../language';
import { ref } from '../language/key-schemas';
import { tableSchema } from '../language/yaml/keys';
import { BARE_STEPS, CANCEL, RUN_EXPECTATION, STEP_TYPES, STEPS, TEST, TEST_FILE, TOPIC } from './test-keys';

function flowTestJsonSchema(): object {
  const bare = BARE_STEPS.map((type) => ({ const: type, description: tableDescription(type) }));
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Catchflow flow tests',
    description: 'The tests of one flow, which "catchflow test" runs.',
    ...tableSchema(TEST_FILE, false),
    definitions: {
      test: tableSchema(TEST, false),
      step: { anyOf: [...STEP_TYPES.map((type) => ref(`${type}Step`)), ...bare] },
      ...Object.fromEntries(STEP_TYPES.map((type) => [`${type}Step`, tableSchema(STEPS[type], false)])),
      topic: tableSchema(TOPIC, false),
      cancel: tableSchema(CANCEL, false),
      runExpectation: tableSchema(RUN_EXPECTATION, false),
    },
  };
}

function tableDescription(type: (typeof BARE_STEPS)[number]): string | undefined {
  return Object.entries(STEPS[type].keys).find(([name]) => name === type)?.[1].description;
}

/** The JSON Schemas for editors, by the name under which each is served and shipped. */
export const SCHEMAS = { flow: flowJsonSchema, 'flow-test': flowTestJsonSchema };

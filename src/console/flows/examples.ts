const files = import.meta.glob<string>('../../../flows/{confirm,hello,mouse-and-key,quiz}.yaml', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** The examples that need no pack but Console, by name. */
export const EXAMPLES = new Map(
  Object.entries(files).map(([file, source]) => [file.replace(/^.*\/|\.yaml$/g, ''), source]),
);

export const STARTER = `name: my-flow
edition: 2
description: Asks a question, and waits an hour for the answer.
results: [answered, unanswered]
trigger: { packName: Console, name: Ask }
do:
  - command:
      packName: Console
      name: Print
      input: { message: "Send an Answer event from the playground." }
  - do:
      - catch: { packName: Console, name: Answer }
        as: answer
    expire:
      after: 1h
      then:
        - exit: unanswered
  - command:
      packName: Console
      name: Print
      input: { message: "Thank you, {{ answer.Payload.name | default('stranger') }}." }
  - exit: answered
`;

// What `catchflow init` writes. The first line of each tells an editor where its schema is.

export const STARTER_FLOW = `# yaml-language-server: $schema=.schemas/flow.json
name: reminder
edition: 2
description: Reminds you of a task that is not done within a minute.
results: [done, reminded]
trigger:
  packName: Console
  name: Todo
  context: { task: '{{ Event.Payload.task }}' }
do:
  - do:
      - catch:
          packName: Console
          name: Done
          match: { task: '{{ Context.task }}' }
      - exit: done
    expire: 1m
  - command:
      packName: Console
      name: Print
      input: { message: 'Still to do: {{ Context.task }}' }
  - exit: reminded
`;

export const STARTER_TEST = `# yaml-language-server: $schema=.schemas/flow-test.json
tests:
  - name: a task that is done in time gets no reminder
    steps:
      - send: Console.Todo
        payload: { task: water the plants }
      - wait: 59s
      - send: Console.Done
        payload: { task: water the plants }
      - expectRun: { result: done }

  - name: a task that is left gets a reminder
    steps:
      - send: Console.Todo
        payload: { task: water the plants }
      - wait: 1m
      - expectCommand: Console.Print
        input: { message: 'Still to do: water the plants' }
        answer: Printed
      - expectRun: { result: reminded }
`;

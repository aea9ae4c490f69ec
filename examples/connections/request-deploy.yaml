# A tool for an agent, at /mcp. The agent asks, and a person decides in the console's inbox.
name: request-deploy
edition: 2
tool: true
description: Deploys a version of an app, once a person has approved it.
inputs:
  app: { type: string, enum: [shop, search] }
  version: { type: string, description: 'A tag, such as v1.4.2' }
results: [deployed, rejected]
do:
  - ask:
      title: 'Deploy {{ Input.app }} {{ Input.version }}?'
      choices: [approve, reject]
  - if: "{{ Event.Payload.choice == 'reject' }}"
    then:
      - exit: rejected
  - command:
      packName: Console
      name: Print
      input: { message: 'Deploying {{ Input.app }} {{ Input.version }}.' }
  - exit: deployed

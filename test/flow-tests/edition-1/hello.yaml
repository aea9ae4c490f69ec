# One step: an event comes in, and a command goes out.
#
#   curl localhost:8080/v1/flows --data-binary @flows/hello.yaml
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "Hello", "payload": {"name": "Ada"}}'
name: hello
description: Greets whoever says hello.
steps:
  - id: greet
    event: { packName: Console, name: Hello }
    command:
      packName: Console
      name: Print
      input:
        message: "Hello, {{ Event.Payload.name|default:'world' }}!"

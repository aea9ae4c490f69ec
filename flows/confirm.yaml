# A flow for other flows to chain, as cleanup.yaml does. It has no trigger, and reads Input.
#
#   curl localhost:8080/v1/flows --data-binary @flows/confirm.yaml
#   curl localhost:8080/v1/flows/confirm/runs -d '{"input": {"question": "Ready?"}}'
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "Confirm", "payload": {"user": "ops"}}'
name: confirm
edition: 2
description: Asks a question, and says what came of it.
inputs:
  question: { type: string, default: Go ahead? }
results: [confirmed, declined, unanswered]
do:
  - id: ask
    command:
      packName: Console
      name: Print
      input: { message: '{{ Input.question }} Send Confirm or Decline.' }
  - or:
      - catch: { packName: Console, name: Confirm, since: ask }
        then:
          - exit: confirmed
            output: { user: "{{ Event.Payload.user|default('someone') }}" }
      - catch: { packName: Console, name: Decline, since: ask }
        then:
          - exit: declined
      - timeout: 1m
        then:
          - exit: unanswered

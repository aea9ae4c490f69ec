# One flow runs another with `chain`, and branches on its result with `switch`.
#
#   curl localhost:8080/v1/flows --data-binary @flows/confirm.yaml
#   curl localhost:8080/v1/flows --data-binary @flows/cleanup.yaml
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "Cleanup", "payload": {"bucket": "old-logs"}}'
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "Confirm", "payload": {"user": "ops"}}'
name: cleanup
edition: 2
description: Empties a bucket if someone confirms.
trigger:
  packName: Console
  name: Cleanup
  context: { bucket: '{{ Event.Payload.bucket }}' }
# One question at a time, since a Confirm does not say which it answers.
concurrency: { mode: queue }
do:
  - chain:
      flow: confirm
      input: { question: 'Empty {{ Context.bucket }}?' }
    as: asked
  - switch: '{{ asked.Result }}'
    cases:
      confirmed:
        - context: { outcome: 'is emptied, on the word of {{ asked.Output.user }}' }
      declined:
        - context: { outcome: is kept }
    default:
      - context: { outcome: 'is kept, since nobody answered' }
  - command:
      packName: Console
      name: Print
      input: { message: '{{ Context.bucket }} {{ Context.outcome }}.' }

# Has a language model choose the team for a ticket.
#
#   catchflow serve --packs-file examples/connections/route-ticket.packs.yaml
name: route-ticket
edition: 2
description: Chooses the team for a support ticket.
inputs:
  ticket: { type: string }
do:
  - command:
      packName: Model
      name: Ask
      input:
        system: Choose the team that should handle this support ticket.
        prompt: '{{ Input.ticket }}'
        schema:
          type: object
          properties: { team: { enum: [billing, shipping, technical] } }
          required: [team]
          additionalProperties: false
      retry: { attempts: 3, delay: 2s }
  - exit: routed
    output: { team: '{{ Event.Payload.value.team }}' }

# A batch: one run for a service's alerts, at the fifth or a minute after the first. Send the event several times.
#
#   curl localhost:8080/v1/flows --data-binary @flows/alert-digest.yaml
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "Warning", "payload": {"service": "search", "text": "slow"}}'
name: alert-digest
edition: 2
description: Sends one message for many alerts.
trigger: { packName: Console, name: Warning }
batch: { key: '{{ Event.Payload.service }}', size: 5, within: 1m }
do:
  - command:
      packName: Console
      name: Print
      input:
        message: >-
          Alerts from {{ Event.Payload.service }} ({{ Events|length }}):
          {{ Events|map(attribute='Payload.text')|unique|join(', ') }}

# Criteria: the step fires for only some events. Send 80 in place of 95, and nothing happens.
#
#   curl localhost:8080/v1/flows --data-binary @flows/disk-alert.yaml
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "DiskUsage", "payload": {"host": "db-1", "percent": 95}}'
name: disk-alert
description: Reports a database host whose disk is nearly full.
steps:
  - id: alert
    event: { packName: Console, name: DiskUsage }
    criteria: "{{ Event.Payload.percent >= 90 and Event.Payload.host|match:'^db-' }}"
    command:
      packName: Console
      name: Print
      input:
        message: 'The disk of {{ Event.Payload.host }} is {{ Event.Payload.percent }}% full.'

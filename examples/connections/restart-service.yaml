# Restarts a service over SSH, and fetches its log if that fails.
#
#   catchflow serve --packs-file examples/connections/restart-service.packs.yaml
name: restart-service
edition: 2
description: Restarts a service on the web host.
inputs:
  service: { type: string, enum: [nginx, shop] }
results: [restarted, broken]
do:
  - command: { packName: Web, name: Restart, input: { service: '{{ Input.service }}' } }
    onFatal:
      - command: { packName: Web, name: Log, input: { service: '{{ Input.service }}' } }
      - exit: broken
        output: { log: '{{ Event.Payload.stdout }}' }
  - exit: restarted

# A dead man's switch: it speaks up when events stop. Send a few heartbeats, then none for 30 seconds.
#
#   curl localhost:8080/v1/flows --data-binary @flows/dead-mans-switch.yaml
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "Heartbeat", "payload": {"job": "backup"}}'
name: dead-mans-switch
edition: 2
description: Reports a job whose heartbeats have stopped, and again when it is back.
trigger:
  packName: Console
  name: Heartbeat
  context: { job: '{{ Event.Payload.job }}' }
# A job's first heartbeat starts its watcher. The later ones only feed it.
concurrency: { key: '{{ Context.job }}', mode: skip }
do:
  - state: watching
  - not:
      - catch: { packName: Console, name: Heartbeat, match: { job: '{{ Context.job }}' } }
    for: 30s
  - command:
      packName: Console
      name: Print
      input: { message: '{{ Context.job }} has been silent for 30 seconds.' }

  - catch: { packName: Console, name: Heartbeat, match: { job: '{{ Context.job }}' } }
  - command:
      packName: Console
      name: Print
      input: { message: '{{ Context.job }} is back.' }
  - jump: watching

# Fan-out: five hosts at a time, and the next as soon as one is done. The first failure stops the rest.
# Ops stands for a pack of your own.
name: rolling-restart
edition: 2
description: Restarts hosts five at a time.
inputs:
  hosts: { type: array, items: { type: string } }
do:
  - for: host
    in: '{{ Input.hosts }}'
    atOnce: 5
    do:
      - command:
          packName: Ops
          name: Restart
          input: { host: '{{ host }}' }
          failIf: '{{ not Event.Payload.healthy }}'
          timeout: 5m
    collect: '{{ Event.Payload.seconds }}'
    as: downtimes
  - exit: restarted
    output: { longest: '{{ (downtimes + [0])|max }}' }

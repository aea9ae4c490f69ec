# `composite`: the mouse button and a key must be down at the same time. Letting go of either starts it over.
#
#   curl localhost:8080/v1/flows --data-binary @flows/mouse-and-key.yaml
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "Hold"}'
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "MouseDown"}'
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "KeyDown", "payload": {"key": "x"}}'
name: mouse-and-key
edition: 2
description: Press M to begin, then hold the mouse button and any key together.
results: [held, gave-up]
trigger:
  - { packName: Console, name: Hold }
  - { packName: Console, keystroke: m }
concurrency: { mode: skip }
do:
  - command:
      packName: Console
      name: Print
      input: { message: Hold the mouse button and any key at the same time. }

  - do:
      - composite:
          - and:
              - catch: { packName: Console, name: MouseDown }
              - catch: { packName: Console, name: KeyDown }
                as: pressed
          - not:
              - catch: { packName: Console, name: MouseUp }
              - catch: { packName: Console, name: KeyUp }
    expire:
      after: 5m
      then:
        - exit: gave-up

  - command:
      packName: Console
      name: Print
      input: { message: 'Both are down: the mouse button and {{ pressed.Payload.key }}.' }
  - exit: held

# A canary deployment. A failure or a cancel rolls it back, and `finally` runs however it ends.
# Deployer and Monitor stand for packs of your own.
name: canary
edition: 2
description: Tries a version on a tenth of the traffic, and rolls back if errors rise.
title: '{{ Input.app }} {{ Input.version }}'
inputs:
  app: { type: string }
  version: { type: string }
concurrency: { key: '{{ Input.app }}', mode: queue }
do:
  - command: { packName: Monitor, name: Silence, input: { app: '{{ Input.app }}' } }
  - command:
      packName: Deployer
      name: Deploy
      input: { app: '{{ Input.app }}', version: '{{ Input.version }}', percent: 10 }
    undo:
      - command: { packName: Deployer, name: RollBack, input: { app: '{{ Input.app }}' } }
  - timeout: 10m
  - command: { packName: Monitor, name: ErrorRate, input: { app: '{{ Input.app }}' } }
  - if: '{{ Event.Payload.percent > 1 }}'
    then:
      - fail: '{{ Event.Payload.percent }}% of requests fail.'
  - command:
      packName: Deployer
      name: Deploy
      input: { app: '{{ Input.app }}', version: '{{ Input.version }}', percent: 100 }
finally:
  - command: { packName: Monitor, name: Unsilence, input: { app: '{{ Input.app }}' } }

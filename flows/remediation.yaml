# A counter in the datastore, which all runs share. It lapses, so an old crash is not held against a service.
# Monitor and Ops stand for packs of your own.
name: remediation
edition: 2
description: Restarts a service that has crashed, but calls a person after the third time in an hour.
results: [restarted, gave-up]
trigger:
  packName: Monitor
  name: Crashed
  context: { service: '{{ Event.Payload.service }}' }
do:
  - store: { key: 'crashes-{{ Context.service }}', add: 1, ttl: 1h }
    as: crashes
  - if: '{{ crashes > 3 }}'
    then:
      - command:
          packName: Console
          name: Print
          input: { message: '{{ Context.service }} has crashed {{ crashes }} times. It needs a person.' }
      - exit: gave-up
  - command: { packName: Ops, name: Restart, input: { service: '{{ Context.service }}' } }
  - exit: restarted

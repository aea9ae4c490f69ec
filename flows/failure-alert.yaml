# Hears of every other flow's failure, through the events that Catchflow logs itself.
#
#   curl localhost:8080/v1/flows --data-binary @flows/failure-alert.yaml
name: failure-alert
edition: 2
description: Reports any run that fails, and any event that a broken trigger drops.
trigger:
  - { packName: Catchflow, name: RunFailed }
  - { packName: Catchflow, name: TriggerFailed }
# A flow that fails all the time must not drown out the others.
throttle: { key: '{{ Event.Payload.flow }}', limit: 3, per: 1h, mode: skip }
do:
  - command:
      packName: Console
      name: Print
      input: { message: '{{ Event.Payload.flow }} failed. {{ Event.Payload.error }}' }

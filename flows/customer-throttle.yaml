# A throttle: each customer gets two exports a minute, and the others wait their turn. Send the event three times.
#
#   curl localhost:8080/v1/flows --data-binary @flows/customer-throttle.yaml
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "Export", "payload": {"customer": "acme"}}'
name: customer-throttle
edition: 2
description: Keeps one customer's exports from crowding out the others.
inputs:
  customer: { type: string }
trigger:
  packName: Console
  name: Export
  input: { customer: '{{ Event.Payload.customer }}' }
throttle: { key: '{{ Input.customer }}', limit: 2, per: 1m }
do:
  - command: { packName: Console, name: Print, input: { message: 'Exporting for {{ Input.customer }}.' } }

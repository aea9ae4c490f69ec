# Joins two Kafka topics by their keys, and writes to a third.
#
#   catchflow serve --packs-file examples/connections/unpaid-order.packs.yaml
name: unpaid-order
edition: 2
description: Reports an order that is not paid within an hour.
results: [paid, unpaid]
trigger:
  packName: Shop
  name: Message
  match: { topic: orders }
  context: { order: '{{ Event.Payload.key }}' }
do:
  - do:
      - catch:
          packName: Shop
          name: Message
          match: { topic: payments, key: '{{ Context.order }}' }
    expire:
      after: 1h
      then:
        - command:
            packName: Shop
            name: Publish
            input: { topic: reminders, key: '{{ Context.order }}', value: { reason: unpaid } }
        - exit: unpaid
  - exit: paid

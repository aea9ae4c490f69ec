# Two approvals, from two different people, neither of whom asked.
#
#   curl localhost:8080/v1/flows --data-binary @flows/two-approvers.yaml
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "Refund", "payload": {"order": 7, "user": "support"}}'
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "Approve", "payload": {"order": 7, "user": "sales"}}'
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "Approve", "payload": {"order": 7, "user": "finance"}}'
name: two-approvers
edition: 2
description: Pays a refund once two other people have approved it.
results: [paid, lapsed]
trigger:
  packName: Console
  name: Refund
  context:
    order: '{{ Event.Payload.order }}'
    asker: '{{ Event.Payload.user }}'
# Asking again for the same order starts nothing while its run is live.
concurrency: { key: '{{ Context.order }}', mode: skip }
do:
  - command:
      packName: Console
      name: Print
      input: { message: 'The refund of order {{ Context.order }} needs two approvals.' }

  - do:
      - catch:
          packName: Console
          name: Approve
          match: { order: '{{ Context.order }}' }
          where: '{{ Event.Payload.user and Event.Payload.user != Context.asker }}'
          context: { first: '{{ Event.Payload.user }}' }
      - catch:
          packName: Console
          name: Approve
          match: { order: '{{ Context.order }}' }
          where: '{{ Event.Payload.user and Event.Payload.user not in [Context.asker, Context.first] }}'
          context: { second: '{{ Event.Payload.user }}' }
    expire:
      after: 3d
      then:
        - exit: lapsed

  - command:
      packName: Console
      name: Print
      input:
        message: 'Order {{ Context.order }} is refunded, approved by {{ Context.first }} and {{ Context.second }}.'
  - exit: paid

# Answers a hook's caller with what another service knows.
#
#   catchflow serve --packs-file examples/connections/order-status.packs.yaml --packs Http --http-allow-list localhost:3000
#   curl 'localhost:8080/v1/hooks/order-status?order=4711'
name: order-status
edition: 2
description: Tells the caller where an order is.
trigger: { packName: Webhook, name: order-status }
do:
  - context: { caller: '{{ Event.Payload.replyTo }}' }
  - command:
      packName: Http
      name: Get
      input: { url: 'http://localhost:3000/orders', query: { id: '{{ Event.Payload.query.order }}' } }
    then:
      - command:
          packName: Webhook
          name: Reply
          input: { to: '{{ Context.caller }}', body: { status: '{{ Event.Payload.body.status }}' } }
    onFatal:
      - command:
          packName: Webhook
          name: Reply
          input: { to: '{{ Context.caller }}', status: 502, body: The order could not be looked up. }

# A saga: each step says how to take it back. A failure runs those so far, latest first, and then `onFatal`.
# Stock, Payments and Shipping stand for packs of your own.
name: saga
edition: 2
description: Reserves, charges and ships an order, or leaves nothing done.
title: 'Order {{ Input.order }}'
inputs:
  order: { type: integer }
  amount: { type: number, minimum: 0 }
do:
  - command: { packName: Stock, name: Reserve, input: { order: '{{ Input.order }}' } }
    undo:
      - command: { packName: Stock, name: Release, input: { order: '{{ Input.order }}' } }
  - command: { packName: Payments, name: Charge, input: { amount: '{{ Input.amount }}' } }
    as: charge
    undo:
      - command:
          packName: Payments
          name: Refund
          input: { charge: '{{ charge.Payload.id }}' }
          retry: { attempts: 5, delay: 1m }
  - command: { packName: Shipping, name: Ship, input: { order: '{{ Input.order }}' } }
onFatal:
  - emit:
      name: OrderFailed
      payload: { order: '{{ Input.order }}', reason: '{{ Error.message }}' }

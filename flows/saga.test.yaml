tests:
  - name: an order that goes well is not undone
    steps:
      - &start { start: saga, input: { order: 7, amount: 19.5 } }
      - &reserve { expectCommand: Stock.Reserve, input: { order: 7 }, answer: Reserved }
      - &charge {
          expectCommand: Payments.Charge,
          input: { amount: 19.5 },
          answer: Charged,
          payload: { id: c1 },
        }
      - { expectCommand: Shipping.Ship, answer: Shipped }
      - expectRun: { status: completed }

  - name: a failed shipment refunds the charge, and then releases the stock
    steps:
      - *start
      - *reserve
      - *charge
      - { expectCommand: Shipping.Ship, answer: FATAL, payload: No such street. }
      - { expectCommand: Payments.Refund, input: { charge: c1 } }
      - expectNoCommand
      - answer: Refunded
      - &release { expectCommand: Stock.Release, answer: Released }
      - expectEvent: Flows.OrderFailed
        payload: { order: 7 }
      - expectRun: { status: failed, error: No such street. }

  - name: a declined card is not refunded
    steps:
      - *start
      - *reserve
      - { expectCommand: Payments.Charge, answer: FATAL, payload: Declined. }
      - *release
      - expectRun: { status: failed, error: Declined. }

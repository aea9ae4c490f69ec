tests:
  - name: neither the asker nor a second word from one person counts
    steps:
      - send: Console.Refund
        payload: { order: 7, user: support }
      - expectCommand: Console.Print
        input: { message: The refund of order 7 needs two approvals. }
        answer: Printed
      - send: Console.Approve
        payload: { order: 7, user: support }
      - send: Console.Approve
        payload: { order: 7, user: sales }
      - send: Console.Approve
        payload: { order: 7, user: sales }
      - send: Console.Approve
        payload: { order: 7 }
      - expectNoCommand
      - send: Console.Approve
        payload: { order: 7, user: finance }
      - expectCommand: Console.Print
        input: { message: 'Order 7 is refunded, approved by sales and finance.' }
        answer: Printed
      - expectRun: { result: paid }

  - name: asking twice starts one run
    steps:
      - send: Console.Refund
        payload: { order: 7, user: support }
      - send: Console.Refund
        payload: { order: 7, user: support }
      - expectCommand: Console.Print
      - expectRuns: 1

  - name: one approval lapses after three days
    steps:
      - send: Console.Refund
        payload: { order: 7, user: support }
      - expectCommand: Console.Print
        answer: Printed
      - send: Console.Approve
        payload: { order: 7, user: sales }
      - wait: 3d
      - expectRun: { result: lapsed, context: { first: sales } }

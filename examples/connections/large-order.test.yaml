tests:
  - name: a large order is reported
    steps:
      - send: Orders.Notified
        payload: { channel: orders, payload: 7 }
      - expectCommand: Orders.Query
        input: { params: [7] }
        answer: Rows
        payload: { rows: [{ customer: Acme, total: 1200.5 }], count: 1 }
      - expectCommand: Console.Print
        input: { message: Acme ordered for 1200.5. }

  - name: a small one is not
    steps:
      - send: Orders.Notified
        payload: { channel: orders, payload: 8 }
      - { expectCommand: Orders.Query, answer: Rows, payload: { rows: [], count: 0 } }
      - expectRun: { status: completed }

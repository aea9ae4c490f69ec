tests:
  - name: it runs at two in Berlin, for the day before
    now: 2030-01-15T00:00:00+01:00
    steps:
      - wait: 1h59m
      - expectRuns: 0
      - wait: 1m
      - expectCommand: Shop.ListOrders
        input: { day: '2030-01-14' }
        answer: Orders
        payload: { orders: [{ amount: 19.5 }, { amount: 3 }] }
      - expectCommand: Console.Print
        input: { message: '2030-01-14: 2 orders, worth 22.5.' }
      - wait: 1d
      - expectCommand: Shop.ListOrders
        input: { day: '2030-01-15' }

  - name: a person can ask for another day, but must spell it right
    steps:
      - { start: nightly-report, input: { day: 24.12.2029 }, refused: must match the pattern }
      - { start: nightly-report, input: { day: '2029-12-24' } }
      - expectCommand: Shop.ListOrders
        input: { day: '2029-12-24' }

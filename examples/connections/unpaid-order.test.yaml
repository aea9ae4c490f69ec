tests:
  - name: its payment ends the wait
    steps:
      - { send: Shop.Message, payload: { topic: orders, key: A7 } }
      - { send: Shop.Message, payload: { topic: payments, key: A7 } }
      - expectRun: { result: paid }

  - name: another order's payment does not
    steps:
      - { send: Shop.Message, payload: { topic: orders, key: A7 } }
      - { send: Shop.Message, payload: { topic: payments, key: B2 } }
      - wait: 1h
      - { expectCommand: Shop.Publish, input: { topic: reminders, key: A7 }, answer: Published }
      - expectRun: { result: unpaid }

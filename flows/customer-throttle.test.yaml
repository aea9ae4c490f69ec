tests:
  - name: a third export waits, and another customer's does not
    steps:
      - &acme { send: Console.Export, payload: { customer: acme } }
      - &exported { expectCommand: Console.Print, input: { message: Exporting for acme. }, answer: Printed }
      - *acme
      - *exported
      - *acme
      - expectRun: { status: queued }
      - { send: Console.Export, payload: { customer: globex } }
      - { expectCommand: Console.Print, input: { message: Exporting for globex. } }

  - name: it begins when the first is a minute old
    steps:
      - *acme
      - *exported
      - wait: 20s
      - *acme
      - *exported
      - *acme
      - wait: 39s
      - expectNoCommand
      - wait: 1s
      - *exported

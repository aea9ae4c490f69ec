tests:
  - name: it counts the alerts of a burst
    steps:
      - send: Console.Alert
        payload: { service: search, text: slow }
      - send: Console.Alert
        payload: { service: search, text: slower }
      - expectRun: { context: { count: 2 } }
      - expectRuns: 1

  - name: a burst gives one message, and the next alert begins another
    steps:
      - send: Console.Alert
        payload: { service: search, text: slow }
      - wait: 9s
      - send: Console.Alert
        payload: { service: search, text: down }
      - wait: 9s
      - expectNoCommand
      - wait: 1s
      - expectCommand: Console.Print
        input: { message: 'Alerts from search: 2. The last said "down".' }
      - send: Console.Alert
        payload: { service: search, text: slow }
      - wait: 10s
      - expectCommand: Console.Print
        input: { message: 'Alerts from search: 1. The last said "slow".' }

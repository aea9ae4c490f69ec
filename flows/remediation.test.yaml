tests:
  - name: after three restarts it calls a person
    steps:
      - &crash { send: Monitor.Crashed, payload: { service: search } }
      - &restart { expectCommand: Ops.Restart, input: { service: search }, answer: Restarted }
      - *crash
      - *restart
      - *crash
      - *restart
      - *crash
      - expectCommand: Console.Print
        input: { message: search has crashed 4 times. It needs a person. }
        answer: Printed
      - expectRun: { result: gave-up }

  - name: after an hour it counts afresh
    steps:
      - *crash
      - *restart
      - { expectItem: crashes-search, value: 1 }
      - wait: 1h
      - { expectItem: crashes-search, value: null }
      - *crash
      - *restart
      - { expectItem: crashes-search, value: 1 }

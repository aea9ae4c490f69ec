tests:
  - name: a reminder within office hours comes on time
    now: 2030-01-04T10:00:00+01:00
    steps:
      - { send: Console.Remind, payload: { text: Call the bank, at: '2030-01-04T13:30:00Z' } }
      - wait: 4h29m
      - expectNoCommand
      - wait: 1m
      - expectCommand: Console.Print
        input: { message: 'Reminder: Call the bank' }

  - name: one for a Saturday moves to Monday morning
    steps:
      - { send: Console.Remind, payload: { text: Renew the lease, at: '2061-01-01 12:00' } }
      - expectRun: { status: running, context: { due: '2061-01-03T09:00:00+01:00' } }

  - name: one that is overdue does not come at night
    now: 2030-01-04T03:00:00+01:00
    steps:
      - { send: Console.Remind, payload: { text: Call the bank, at: '2030-01-03 11:00' } }
      - expectRun: { context: { due: '2030-01-04T09:00:00+01:00' } }

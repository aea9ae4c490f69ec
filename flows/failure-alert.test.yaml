flows:
  - { name: backup, do: [fail: The disk is full.] }
  - {
      name: broken,
      edition: 2,
      trigger: { packName: Shop, name: Paid, where: '{{ Event.Payload.total > 0 }}' },
      do: [exit],
    }
tests:
  - name: it reports a failed run
    steps:
      - start: backup
      - expectRun: { flow: backup, status: failed }
      - expectCommand: Console.Print
        input: { message: 'backup failed. Line 2: The disk is full.' }
        answer: Printed
      - wait: 1h
      - expectRuns: 1

  - name: but only three of one flow in an hour
    steps:
      - &dropped { send: Shop.Paid, payload: { total: all } }
      - *dropped
      - *dropped
      - *dropped
      - &reported { expectCommand: Console.Print }
      - *reported
      - *reported
      - expectRuns: 3

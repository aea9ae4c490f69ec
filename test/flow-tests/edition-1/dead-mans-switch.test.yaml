tests:
  - name: each job has one watcher
    steps:
      - send: Console.Heartbeat
        payload: { job: backup }
      - send: Console.Heartbeat
        payload: { job: backup }
      - send: Console.Heartbeat
        payload: { job: billing }
      - expectRuns: 2
      - expectRun:
          waitingFor: [quiet for 30s, 'not catch Console.Heartbeat with job = "billing"']

  - name: it speaks up 30 seconds after the last heartbeat, once, and watches again
    steps:
      - send: Console.Heartbeat
        payload: { job: backup }
      - wait: 29s
      - send: Console.Heartbeat
        payload: { job: backup }
      - wait: 29s
      - expectNoCommand
      - wait: 1s
      - expectCommand: Console.Print
        input: { message: backup has been silent for 30 seconds. }
        answer: Printed
      - wait: 7d
      - send: Console.Heartbeat
        payload: { job: backup }
      - expectCommand: Console.Print
        input: { message: backup is back. }
        answer: Printed
      - wait: 30s
      - expectCommand: Console.Print
        input: { message: backup has been silent for 30 seconds. }

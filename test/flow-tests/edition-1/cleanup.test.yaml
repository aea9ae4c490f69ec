flows: [confirm.yaml]
tests:
  - name: questions are asked one at a time, and each needs its own answer
    steps:
      - send: Console.Cleanup
        payload: { bucket: old-logs }
      - send: Console.Cleanup
        payload: { bucket: invoices }
      - expectRun: { number: 2, status: queued }
      - expectCommand: Console.Print
        input: { message: Empty old-logs? Send Confirm or Decline. }
        answer: Printed
      - send: Console.Confirm
        payload: { user: ops }
      - send: Console.Confirm
        payload: { user: ops }
      - expectCommand: Console.Print
        input: { message: 'old-logs is emptied, on the word of ops.' }
        answer: Printed
      - expectCommand: Console.Print
        input: { message: Empty invoices? Send Confirm or Decline. }
        answer: Printed
      - send: Console.Decline
      - expectCommand: Console.Print
        input: { message: invoices is kept. }

  - name: without an answer the bucket is kept
    steps:
      - send: Console.Cleanup
        payload: { bucket: old-logs }
      - expectCommand: Console.Print
        answer: Printed
      - wait: 1m
      - expectRun: { flow: confirm, result: unanswered }
      - expectCommand: Console.Print
        input: { message: 'old-logs is kept, since nobody answered.' }

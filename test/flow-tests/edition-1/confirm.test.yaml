tests:
  - name: it says who confirmed
    steps:
      - start:
        input: { question: Ready? }
      - expectCommand: Console.Print
        input: { message: Ready? Send Confirm or Decline. }
        answer: Printed
      - send: Console.Confirm
        payload: { user: ops }
      - expectRun: { result: confirmed, output: { user: ops } }

  - name: a cancel ends it
    steps:
      - start
      - expectCommand: Console.Print
        answer: Printed
      - cancel
      - expectRun: { status: cancelled, waitingFor: [] }

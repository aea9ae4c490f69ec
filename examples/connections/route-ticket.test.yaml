tests:
  - name: it waits out a rate limit, and gives the team
    steps:
      - start:
        input: { ticket: I was charged twice. }
      - expectCommand: Model.Ask
        input: { prompt: I was charged twice. }
        answer: FATAL
        payload: { status: 429, retryAfter: 30s }
      - wait: 29s
      - expectNoCommand
      - wait: 1s
      - { expectCommand: Model.Ask, answer: Answer, payload: { value: { team: billing } } }
      - expectRun: { result: routed, output: { team: billing } }

tests:
  - name: a healthy service gets no message
    steps:
      - send: Ticker.Tick
      - expectCommand: Http.Request
        input: { url: 'http://localhost:3000/health' }
        answer: Response
        payload: { status: 200 }
      - expectRun: { result: healthy }

  - name: an outage gets one alert, and a word when it is over
    steps:
      - send: Ticker.Tick
      - { expectCommand: Http.Request, answer: Response, payload: { status: 503 } }
      - expectCommand: Console.Print
        input: { message: 'http://localhost:3000/health is down. It answers 503.' }
        answer: Printed
      - send: Ticker.Tick
      - { expectCommand: Http.Request, answer: FATAL, payload: The connection was refused. }
      - expectNoCommand
      - send: Ticker.Tick
      - { expectCommand: Http.Request, answer: Response, payload: { status: 200 } }
      - expectCommand: Console.Print
        input: { message: 'http://localhost:3000/health is up again.' }
        answer: Printed
      - expectRun: { result: recovered }
      - expectRuns: 1

tests:
  - name: it follows the pages to the end
    steps:
      - start
      - expectCommand: Http.Get
        answer: Response
        payload: { body: { tickets: [{ id: 1 }, { id: 2 }], next: 'http://localhost:3000/tickets?page=2' } }
      - expectCommand: Http.Get
        input: { url: 'http://localhost:3000/tickets?page=2' }
        answer: Response
        payload: { body: { tickets: [{ id: 3 }] } }
      - expectRun: { output: { ids: [1, 2, 3] } }

  - name: it backs off, and waits longer if the server says so
    steps:
      - start
      - { expectCommand: Http.Get, answer: FATAL, payload: { status: 503 } }
      - wait: 1s
      - { expectCommand: Http.Get, answer: FATAL, payload: { status: 429, retryAfter: 30s } }
      - wait: 29s
      - expectNoCommand
      - wait: 1s
      - { expectCommand: Http.Get, answer: Response, payload: { body: { tickets: [] } } }
      - expectRun: { output: { ids: [] } }

  - name: a 404 is not tried again
    steps:
      - start
      - { expectCommand: Http.Get, answer: FATAL, payload: { status: 404 } }
      - expectRun: { status: failed }

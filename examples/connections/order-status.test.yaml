tests:
  - name: the caller gets the order's status
    steps:
      - send: Webhook.order-status
        payload: { query: { order: '4711' }, replyTo: abc }
      - expectCommand: Http.Get
        input: { url: 'http://localhost:3000/orders', query: { id: '4711' } }
        answer: Response
        payload: { status: 200, body: { status: shipped } }
      - expectCommand: Webhook.Reply
        input: { to: abc, body: { status: shipped } }

  - name: a failed look-up is answered too
    steps:
      - send: Webhook.order-status
        payload: { query: { order: '4711' }, replyTo: abc }
      - { expectCommand: Http.Get, answer: FATAL, payload: { status: 404 } }
      - expectCommand: Webhook.Reply
        input: { to: abc, status: 502, body: The order could not be looked up. }

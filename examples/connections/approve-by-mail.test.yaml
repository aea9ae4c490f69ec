tests:
  - name: only a person's reply to that mail counts
    steps:
      - start:
        input: { approver: ann@example.com, what: a laptop }
      - expectCommand: Mail.Send
        input: { to: [ann@example.com], subject: 'Please approve: a laptop' }
        answer: Sent
        payload: { messageId: <1@example.com> }
      - send: Mail.Received
        payload: { inReplyTo: <2@example.com>, automatic: false, text: 'No' }
      - send: Mail.Received
        payload: { inReplyTo: <1@example.com>, automatic: true, text: I am away }
      - send: Mail.Received
        payload: { inReplyTo: <1@example.com>, automatic: false, text: Yes please }
      - expectRun: { result: approved }

  - name: any other reply declines
    steps:
      - start:
        input: { approver: ann@example.com, what: a laptop }
      - { expectCommand: Mail.Send, answer: Sent, payload: { messageId: <1@example.com> } }
      - send: Mail.Received
        payload: { inReplyTo: <1@example.com>, automatic: false, text: Not this year }
      - expectRun: { result: declined }

  - name: it gives up after two days
    steps:
      - start:
        input: { approver: ann@example.com, what: a laptop }
      - { expectCommand: Mail.Send, answer: Sent, payload: { messageId: <1@example.com> } }
      - wait: 2d
      - expectRun: { result: unanswered }

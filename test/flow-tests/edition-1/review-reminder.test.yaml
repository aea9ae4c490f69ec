tests:
  - name: a day without a review brings a reminder
    steps:
      - &opened
        send: Webhook.github
        payload:
          headers: { x-github-event: pull_request }
          body:
            action: opened
            pull_request: &pull { html_url: 'https://example.com/pull/1', title: Mend the cart, draft: false }
      - wait: 24h
      - expectCommand: Console.Print
        input: { message: '"Mend the cart" still needs a review: https://example.com/pull/1' }
        answer: Printed
      - expectRun: { result: reminded }

  - name: a review ends the wait
    steps:
      - *opened
      - send: Webhook.github
        payload:
          headers: { x-github-event: pull_request_review }
          body: { action: submitted, pull_request: *pull }
      - expectRun: { result: reviewed }

  - name: so does closing
    steps:
      - *opened
      - send: Webhook.github
        payload:
          headers: { x-github-event: pull_request }
          body: { action: closed, pull_request: *pull }
      - expectRun: { result: closed }

  - name: a draft starts nothing
    steps:
      - send: Webhook.github
        payload:
          headers: { x-github-event: pull_request }
          body: { action: opened, pull_request: { draft: true } }
      - expectRuns: 0

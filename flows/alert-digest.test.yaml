tests:
  - name: the fifth alert sends the digest at once
    steps:
      - &slow { send: Console.Warning, payload: { service: search, text: slow } }
      - *slow
      - *slow
      - *slow
      - expectRuns: 0
      - { send: Console.Warning, payload: { service: search, text: down } }
      - expectCommand: Console.Print
        input: { message: 'Alerts from search (5): slow, down' }

  - name: each service gets its own, a minute after its first alert
    steps:
      - *slow
      - wait: 30s
      - *slow
      - { send: Console.Warning, payload: { service: mail, text: full } }
      - wait: 30s
      - expectCommand: Console.Print
        input: { message: 'Alerts from search (2): slow' }
      - expectNoCommand
      - wait: 30s
      - expectCommand: Console.Print
        input: { message: 'Alerts from mail (1): full' }

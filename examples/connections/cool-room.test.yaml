tests:
  - name: only a warm room gets its fan
    steps:
      - send: Home.Message
        payload: { topic: home/hall/temperature, value: { degrees: 26 } }
      - send: Home.Message
        payload: { topic: home/attic/temperature, value: { degrees: 26.5 } }
      - expectCommand: Home.Publish
        input: { topic: home/attic/fan, value: { running: true } }
      - expectRuns: 1

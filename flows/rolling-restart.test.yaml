tests:
  - name: the sixth host waits for a free place
    steps:
      - &start { start: rolling-restart, input: { hosts: [a, b, c, d, e, f] } }
      - { expectCommand: Ops.Restart, input: { host: a } }
      - &next { expectCommand: Ops.Restart }
      - *next
      - *next
      - *next
      - expectNoCommand
      - &healthy { answer: Restarted, payload: { healthy: true, seconds: 9 } }
      - { expectCommand: Ops.Restart, input: { host: f } }
      - { answer: Restarted, payload: { healthy: true, seconds: 30.5 } }
      - *healthy
      - *healthy
      - *healthy
      - *healthy
      - expectRun: { result: restarted, output: { longest: 30.5 } }

  - name: a host that comes back unhealthy stops the rest
    steps:
      - *start
      - { expectCommand: Ops.Restart, input: { host: a }, answer: Restarted, payload: { healthy: false } }
      - expectNoCommand
      - expectRun: { status: failed }

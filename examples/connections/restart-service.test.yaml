tests:
  - name: a restart that works
    steps:
      - start:
        input: { service: shop }
      - { expectCommand: Web.Restart, input: { service: shop }, answer: Finished }
      - expectRun: { result: restarted }

  - name: a restart that fails gives the log
    steps:
      - start:
        input: { service: shop }
      - { expectCommand: Web.Restart, answer: FATAL, payload: { error: sudo exited with code 1., code: 1 } }
      - { expectCommand: Web.Log, answer: Finished, payload: { stdout: Out of memory } }
      - expectRun: { result: broken, output: { log: Out of memory } }

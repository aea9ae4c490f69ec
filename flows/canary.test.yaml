tests:
  - name: a healthy canary goes to all the traffic
    steps:
      - &start { start: canary, input: { app: shop, version: '1.4' } }
      - &silence { expectCommand: Monitor.Silence, answer: Silenced }
      - &canary { expectCommand: Deployer.Deploy, input: { percent: 10 }, answer: Deployed }
      - wait: 10m
      - { expectCommand: Monitor.ErrorRate, answer: Measured, payload: { percent: 0.2 } }
      - { expectCommand: Deployer.Deploy, input: { percent: 100 }, answer: Deployed }
      - &unsilence { expectCommand: Monitor.Unsilence, answer: Unsilenced }
      - expectRun: { status: completed, title: shop 1.4 }

  - name: rising errors roll it back
    steps:
      - *start
      - *silence
      - *canary
      - wait: 10m
      - { expectCommand: Monitor.ErrorRate, answer: Measured, payload: { percent: 1.5 } }
      - &roll-back { expectCommand: Deployer.RollBack, input: { app: shop }, answer: RolledBack }
      - *unsilence
      - expectRun: { status: failed, error: 1.5% of requests fail. }

  - name: so does a cancel
    steps:
      - *start
      - *silence
      - *canary
      - cancel
      - *roll-back
      - expectRun: { status: running }
      - *unsilence
      - expectRun: { status: cancelled }

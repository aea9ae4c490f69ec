datastore:
  owners: { shop: '@checkout' }
tests:
  - name: deploys to the environment asked for, and tells the owners
    steps:
      - send: Console.Release
        payload: { app: shop, env: production }
      - expectCommand: Console.Print
        input: { message: Releasing shop to production. }
        answer: Printed
      - expectCommand: { packName: Deployer, name: Deploy, packLabels: { env: production } }
        input: { app: shop }
        answer: Deployed
        payload: { version: 1.4.2 }
      - expectCommand: Console.Print
        input: { message: '@checkout: shop 1.4.2 is live on production.' }
        answer: Printed
      - expectRun: { status: completed, context: { owners: '@checkout' } }

  - name: reports a deploy that fails
    steps:
      - send: Console.Release
        payload: { app: shop }
      - expectCommand: Console.Print
        answer: Printed
      - expectCommand: { packName: Deployer, name: Deploy, packLabels: { env: staging } }
        answer: FATAL
      - expectCommand: Console.Print
        input: { message: '@checkout: shop did not reach staging.' }

  - name: reports a deploy that takes ten minutes
    steps:
      - send: Console.Release
        payload: { app: shop }
      - expectCommand: Console.Print
        answer: Printed
      - expectCommand: Deployer.Deploy
      - wait: 10m
      - expectCommand: Console.Print
        input: { message: '@checkout: shop did not reach staging.' }

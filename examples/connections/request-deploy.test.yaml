tests:
  - name: an approval deploys
    steps:
      - start:
        input: { app: shop, version: v2 }
      - { expectQuestion: Deploy shop v2?, answer: approve }
      - { expectCommand: Console.Print, input: { message: Deploying shop v2. }, answer: Printed }
      - expectRun: { result: deployed }

  - name: a rejection does not
    steps:
      - start:
        input: { app: shop, version: v2 }
      - { expectQuestion: Deploy shop v2?, answer: reject }
      - expectRun: { result: rejected }

tests:
  - name: a yes deploys
    steps:
      - send: Console.Deploy
        payload: { app: shop }
      - expectCommand: Console.Print
        input: { message: Deploy shop? Answer yes or no. }
        answer: Printed
      - send: Console.Answer
        payload: { app: shop, text: 'yes' }
      - expectCommand: Console.Print
        input: { message: Deploying shop. }
        answer: Printed
      - expectRun: { status: completed, result: approved }

  - name: a no rejects, and chatter or another app's answer does nothing
    steps:
      - send: Console.Deploy
        payload: { app: shop }
      - expectCommand: Console.Print
        answer: Printed
      - send: Console.Answer
        payload: { app: shop, text: maybe }
      - send: Console.Answer
        payload: { app: blog, text: 'yes' }
      - send: Console.Answer
        payload: { app: shop, text: 'no' }
      - expectRun: { result: rejected }

  - name: an answer that beats the result of the question still counts
    steps:
      - send: Console.Deploy
        payload: { app: shop }
      - expectCommand: Console.Print
      - send: Console.Answer
        payload: { app: shop, text: 'no' }
      - answer: Printed
      - expectRun: { result: rejected }

  - name: it gives up after two minutes
    steps:
      - send: Console.Deploy
        payload: { app: shop }
      - expectCommand: Console.Print
        answer: Printed
      - wait: 1m59s
      - expectRun:
          waitingFor: ['catch Console.Answer with app = "shop"', expire 2m]
      - wait: 1s
      - expectCommand: Console.Print
        input: { message: 'Nobody answered, so shop stays as it is.' }
        answer: Printed
      - expectRun: { result: unanswered }

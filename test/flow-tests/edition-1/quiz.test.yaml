tests:
  - name: a wrong answer leads back to the first question
    steps:
      - send: Console.Quiz
      - &planets
        expectCommand: Console.Print
        input: { message: 'Which planet is larger? A: Mars. B: Venus.' }
        answer: Printed
      - &press-a { send: Console.KeyDown, payload: { key: a } }
      - expectCommand: Console.Print
        input: { message: Wrong. Back to the start. }
        answer: Printed
      - *planets
      - { send: Console.KeyDown, payload: { key: B } }
      - expectCommand: Console.Print
        input: { message: 'Which ocean is deeper? A: the Pacific. B: the Atlantic.' }
        answer: Printed
      - *press-a
      - expectCommand: Console.Print
        input: { message: 'You passed. Mistakes: 1.' }
        answer: Printed
      - expectRun: { result: passed }

  - name: beginning again replaces the quiz under way
    steps:
      - send: Console.Quiz
      - *planets
      - { send: Console.KeyDown, payload: { key: q } }
      - *planets
      - expectRun: { number: 1, status: cancelled }

  - name: it is abandoned after ten minutes
    steps:
      - send: Console.Quiz
      - *planets
      - wait: 10m
      - expectRun: { result: abandoned }

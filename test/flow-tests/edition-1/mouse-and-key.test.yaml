tests:
  - name: a click and then a key is not both held
    steps:
      - send: Console.Hold
      - expectCommand: Console.Print
        answer: Printed
      - send: Console.MouseDown
      - send: Console.MouseUp
      - send: Console.KeyDown
        payload: { key: x }
      - expectNoCommand
      - send: Console.MouseDown
      - expectCommand: Console.Print
        input: { message: 'Both are down: the mouse button and x.' }
        answer: Printed
      - expectRun: { result: held }

  - name: the key that begins it does not count
    steps:
      - send: Console.KeyDown
        payload: { key: m }
      - expectCommand: Console.Print
        answer: Printed
      - send: Console.MouseDown
      - wait: 5m
      - expectRun: { result: gave-up }

tests:
  - name: greets by name
    steps:
      - send: Console.Hello
        payload: { name: Ada }
      - expectCommand: Console.Print
        input: { message: 'Hello, Ada!' }
        answer: Printed
      - expectRun: { status: completed }

  - name: greets the world if there is no name
    steps:
      - send: Console.Hello
      - expectCommand: Console.Print
        input: { message: 'Hello, world!' }

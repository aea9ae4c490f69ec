tests:
  - name: it writes the report
    steps:
      - send: Console.Report
        payload: { text: All is well. }
      - expectCommand: Files.write_file
        input: { content: All is well. }
        answer: Result
        payload: { text: Successfully wrote }
      - expectRun: { result: saved, output: { said: Successfully wrote } }

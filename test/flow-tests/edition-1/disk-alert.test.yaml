tests:
  - name: reports a database host at 90%
    steps:
      - send: Console.DiskUsage
        payload: { host: db-1, percent: 90 }
      - expectCommand: Console.Print
        input: { message: The disk of db-1 is 90% full. }

  - name: ignores a disk with room, and other hosts
    steps:
      - send: Console.DiskUsage
        payload: { host: db-1, percent: 89 }
      - send: Console.DiskUsage
        payload: { host: web-1, percent: 99 }
      - expectRuns: 0

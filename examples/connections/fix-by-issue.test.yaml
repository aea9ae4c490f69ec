tests:
  - name: only the closing of its own issue ends the run
    steps:
      - send: Console.BackupFailed
        payload: { host: db-1 }
      - expectCommand: Gitea.issueCreateIssue
        input: { owner: ops, repo: chores, body: { title: The backup of db-1 failed } }
        answer: Response
        payload: { status: 201, body: { id: 7 } }
      - send: Webhook.gitea
        payload: { body: { action: closed, issue: { id: 8 }, sender: { login: bob } } }
      - expectRun: { status: running }
      - send: Webhook.gitea
        payload: { body: { action: closed, issue: { id: 7 }, sender: { login: ada } } }
      - expectRun: { result: fixed, output: { by: ada } }

# Opens a Gitea issue about a failed backup, and waits until somebody closes it.
#
#   catchflow serve --packs-file examples/connections/fix-by-issue.packs.yaml
name: fix-by-issue
edition: 2
description: Opens an issue, and ends when it is closed.
trigger: { packName: Console, name: BackupFailed }
do:
  - command:
      packName: Gitea
      name: issueCreateIssue
      input:
        owner: ops
        repo: chores
        body: { title: 'The backup of {{ Event.Payload.host }} failed' }
    as: issue
  - catch:
      packName: Webhook
      name: gitea
      match: { body.action: closed, body.issue.id: '{{ issue.Payload.body.id }}' }
  - exit: fixed
    output: { by: '{{ Event.Payload.body.sender.login }}' }

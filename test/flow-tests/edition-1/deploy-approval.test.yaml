tests:
  - name: the Approve button deploys
    steps:
      - &request
        send: Slack.ReceivedMessage
        payload: { message: deploy shop, channelId: C1, threadTimestamp: '1700000000.123400' }
      - &question
        expectCommand: Slack.SendRichMessage
        input: { channel: C1, thread_ts: '1700000000.123400', text: Deploy shop? }
        answer: RichMessageSent
      - send: Slack.ButtonClicked
        payload: { actionId: reject, value: another-run, user: { id: U2 } }
      - send: Slack.ButtonClicked
        payload: { actionId: approve, value: deploy-approval-1, user: { id: U1 } }
      - expectCommand: Slack.SendMessage
        input: { message: '<@U1> chose to approve the deployment of shop.' }
        answer: MessageSent
      - expectCommand: Console.Print
        input: { message: Deploying shop. }
        answer: Printed
      - expectRun: { result: approved }

  - name: the Reject button does not
    steps:
      - *request
      - *question
      - send: Slack.ButtonClicked
        payload: { actionId: reject, value: deploy-approval-1, user: { id: U1 } }
      - expectCommand: Slack.SendMessage
        answer: MessageSent
      - expectRun: { result: rejected }

  - name: it gives up after an hour
    steps:
      - *request
      - *question
      - wait: 1h
      - expectCommand: Slack.SendMessage
        input: { message: 'Nobody answered, so shop is not deployed.' }
        answer: MessageSent
      - expectRun: { result: unanswered }

  - name: it gives up at once if Slack refuses the question
    steps:
      - *request
      - expectCommand: Slack.SendRichMessage
        answer: SendRichMessageFailed
        payload: { error: not_in_channel }
      - expectRun: { result: unanswered, traces: ['Slack refused the question: not_in_channel'] }

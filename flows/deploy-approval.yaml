# Say "deploy shop" in a channel that the app is in, and press a button. docs/packs/slack.md sets up the app.
#
#   CATCHFLOW_PACKS=Console,Slack npm start
name: deploy-approval
edition: 2
description: Asks in Slack before a deployment, and waits an hour for an answer.
results: [approved, rejected, unanswered]
trigger:
  packName: Slack
  name: ReceivedMessage
  where: "{{ Event.Payload.message|match('^deploy [a-z0-9-]+$') }}"
  context:
    app: '{{ Event.Payload.message.split()[1] }}'
    channel: '{{ Event.Payload.channelId }}'
    thread: '{{ Event.Payload.threadTimestamp }}'
do:
  - command:
      packName: Slack
      name: SendRichMessage
      input:
        channel: '{{ Context.channel }}'
        thread_ts: '{{ Context.thread }}'
        text: 'Deploy {{ Context.app }}?'
        blocks:
          - type: section
            text: { type: mrkdwn, text: 'Deploy *{{ Context.app }}*?' }
          - type: actions
            elements:
              - type: button
                action_id: approve
                value: '{{ Run.Id }}'
                style: primary
                text: { type: plain_text, text: Approve }
              - type: button
                action_id: reject
                value: '{{ Run.Id }}'
                style: danger
                text: { type: plain_text, text: Reject }
    as: question
  - if: "{{ question.Name != 'RichMessageSent' }}"
    then:
      - trace: 'Slack refused the question: {{ question.Payload.error }}'
      - exit: unanswered

  # The buttons carry the run's id, so a click answers only its own question.
  - do:
      - catch:
          packName: Slack
          name: ButtonClicked
          match: { value: '{{ Run.Id }}' }
        as: click
    expire: 1h

  - command:
      packName: Slack
      name: SendMessage
      input:
        channelId: '{{ Context.channel }}'
        threadTimestamp: '{{ Context.thread }}'
        message: >-
          {% if click %}<@{{ click.Payload.user.id }}> chose to {{ click.Payload.actionId }} the deployment of
          {{ Context.app }}.{% else %}Nobody answered, so {{ Context.app }} is not deployed.{% endif %}
  - if: '{{ not click }}'
    then:
      - exit: unanswered
  - if: "{{ click.Payload.actionId != 'approve' }}"
    then:
      - exit: rejected

  # Put your own deployment here.
  - command:
      packName: Console
      name: Print
      input: { message: 'Deploying {{ Context.app }}.' }
  - exit: approved

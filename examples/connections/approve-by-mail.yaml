# Asks by mail. The reply wakes the run.
#
#   catchflow serve --packs-file examples/connections/approve-by-mail.packs.yaml
name: approve-by-mail
description: Asks someone by mail, and waits two days for their reply.
edition: 2
inputs:
  approver: { type: string, description: A mail address }
  what: { type: string }
results: [approved, declined, unanswered]
do:
  - command:
      packName: Mail
      name: Send
      input:
        to: ['{{ Input.approver }}']
        subject: 'Please approve: {{ Input.what }}'
        text: Reply with yes or no.
  - context: { asked: '{{ Event.Payload.messageId }}' }
  - do:
      - catch:
          packName: Mail
          name: Received
          match: { inReplyTo: '{{ Context.asked }}' }
          # An out-of-office note is no answer.
          where: '{{ not Event.Payload.automatic }}'
    expire:
      after: 2d
      then:
        - exit: unanswered
  - if: '{{ Event.Payload.text.lower().startswith("yes") }}'
    then:
      - exit: approved
  - exit: declined

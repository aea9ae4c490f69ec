# An approval with an expiry. Answer within two minutes, or do not.
#
#   curl localhost:8080/v1/flows --data-binary @flows/approval.yaml
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "Deploy", "payload": {"app": "shop"}}'
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "Answer", "payload": {"app": "shop", "text": "yes"}}'
name: approval
edition: 2
description: Asks before a deploy, and gives up after two minutes.
results: [approved, rejected, unanswered]
trigger:
  packName: Console
  name: Deploy
  context: { app: '{{ Event.Payload.app }}' }
do:
  - id: ask
    command:
      packName: Console
      name: Print
      input: { message: 'Deploy {{ Context.app }}? Answer yes or no.' }

  - do:
      - catch:
          packName: Console
          name: Answer
          match: { app: '{{ Context.app }}' }
          where: "{{ Event.Payload.text in ['yes', 'no'] }}"
          # What was said before the question is no answer to it.
          since: ask
        as: answer
    expire:
      after: 2m
      then:
        - command:
            packName: Console
            name: Print
            input: { message: 'Nobody answered, so {{ Context.app }} stays as it is.' }
        - exit: unanswered

  - if: "{{ answer.Payload.text == 'no' }}"
    then:
      - exit: rejected
  - command:
      packName: Console
      name: Print
      input: { message: 'Deploying {{ Context.app }}.' }
  - exit: approved

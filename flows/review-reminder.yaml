# Reminds the team of a pull request that has waited a day for a review. docs/packs/webhook.md sets up GitHub.
#
#   CATCHFLOW_PACKS=Console,Webhook CATCHFLOW_WEBHOOK_SECRET_GITHUB=... npm start
name: review-reminder
edition: 2
description: Asks for a review of a pull request, unless one comes first or it is closed.
results: [reviewed, closed, reminded]
trigger:
  packName: Webhook
  name: github
  where: >-
    {{ Event.Payload.headers['x-github-event'] == 'pull_request'
       and Event.Payload.body.action in ['opened', 'reopened', 'ready_for_review']
       and not Event.Payload.body.pull_request.draft }}
  context:
    url: '{{ Event.Payload.body.pull_request.html_url }}'
    title: '{{ Event.Payload.body.pull_request.title }}'
concurrency: { key: '{{ Context.url }}', mode: restart }
do:
  # Whichever comes first cancels the others.
  - or:
      - catch:
          packName: Webhook
          name: github
          match:
            headers.x-github-event: pull_request_review
            body.action: submitted
            body.pull_request.html_url: '{{ Context.url }}'
        then:
          - exit: reviewed
      - catch:
          packName: Webhook
          name: github
          match:
            headers.x-github-event: pull_request
            body.action: closed
            body.pull_request.html_url: '{{ Context.url }}'
        then:
          - exit: closed
      - timeout: 24h
  - command:
      packName: Console
      name: Print
      input: { message: '"{{ Context.title }}" still needs a review: {{ Context.url }}' }
  - exit: reminded

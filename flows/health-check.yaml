# Checks a URL every minute. It alerts once when the service goes down, and says when it is back.
#
#   CATCHFLOW_PACKS=Console,Ticker,Http CATCHFLOW_HTTP_ALLOW_LIST=localhost:3000 npm start
name: health-check
edition: 2
description: Alerts once when a service goes down, and says when it recovers.
results: [healthy, recovered]
trigger:
  packName: Ticker
  name: Tick
  context:
    url: http://localhost:3000/health
# One run lasts for a whole outage, and meanwhile no tick starts another.
concurrency: { key: '{{ Context.url }}', mode: skip }
do:
  - state: check
  - command:
      packName: Http
      name: Request
      input: { url: '{{ Context.url }}', timeout: 10s }
    then:
      - context:
          problem: '{% if Event.Payload.status != 200 %}It answers {{ Event.Payload.status }}.{% endif %}'
    onFatal:
      - context: { problem: '{{ Event.Payload }}' }

  - if: '{{ Context.problem }}'
    then:
      - if: '{{ not alert }}'
        then:
          - command:
              packName: Console
              name: Print
              input: { message: '{{ Context.url }} is down. {{ Context.problem }}' }
            as: alert
      - catch: { packName: Ticker, name: Tick }
      - jump: check

  - if: '{{ not alert }}'
    then:
      - exit: healthy
  - command:
      packName: Console
      name: Print
      input: { message: '{{ Context.url }} is up again.' }
  - exit: recovered

# Debouncing: a burst of alerts gives one message, ten seconds after the last. Send the event several times.
#
#   curl localhost:8080/v1/flows --data-binary @flows/debounced-alerts.yaml
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "Alert", "payload": {"service": "search", "text": "slow"}}'
name: debounced-alerts
edition: 2
description: Sums up each burst of a service's alerts in one message.
trigger:
  packName: Console
  name: Alert
  context:
    service: '{{ Event.Payload.service }}'
    count: 1
concurrency: { key: '{{ Context.service }}', mode: skip }
do:
  - not:
      - catch: { packName: Console, name: Alert, match: { service: '{{ Context.service }}' } }
        then:
          - context: { count: '{{ Context.count + 1 }}' }
    for: 10s
  - command:
      packName: Console
      name: Print
      input:
        message: 'Alerts from {{ Context.service }}: {{ Context.count }}. The last said "{{ Event.Payload.text }}".'
    # The run ends at once and frees its key. If it waited for the result, an alert in that time would be skipped.
    wait: false

# Waits until a time from the payload. Outside office hours, it waits on for nine on the next working day.
#
#   curl localhost:8080/v1/flows --data-binary @flows/office-hours.yaml
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "Remind", "payload": {"text": "Renew the lease", "at": "2030-01-05 12:00"}}'
name: office-hours
edition: 2
description: Reminds you at a given time, but only within office hours.
trigger:
  packName: Console
  name: Remind
  context:
    text: '{{ Event.Payload.text }}'
    due: "{{ [Event.Payload.at|datetime(zone='Europe/Berlin'), now()]|max|zone('Europe/Berlin') }}"
do:
  - if: '{{ Context.due.weekday > 5 or not 9 <= Context.due.hour < 17 }}'
    then:
      - context: { due: "{{ Context.due|nextCron('0 9 * * 1-5') }}" }
  - timeout: { until: '{{ Context.due }}' }
  - command: { packName: Console, name: Print, input: { message: 'Reminder: {{ Context.text }}' } }

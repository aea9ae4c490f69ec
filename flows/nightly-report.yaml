# A schedule. Its `input` names the day before, so a person can start the same report for any other day.
# Shop stands for a pack of your own.
name: nightly-report
edition: 2
description: Reports yesterday's orders at two each night.
title: 'Orders of {{ Input.day }}'
inputs:
  day: { type: string, pattern: '^\d{4}-\d\d-\d\d$' }
trigger:
  schedule: '0 2 * * *'
  zone: Europe/Berlin
  # After an outage, every day still gets its report.
  missed: all
  input:
    day: "{{ (Event.Payload.time|datetime|zone('Europe/Berlin') - '1d')|strftime('%Y-%m-%d') }}"
do:
  - command: { packName: Shop, name: ListOrders, input: { day: '{{ Input.day }}' } }
  - command:
      packName: Console
      name: Print
      input:
        message: >-
          {{ Input.day }}: {{ Event.Payload.orders|length }} orders,
          worth {{ Event.Payload.orders|sum(attribute='amount') }}.

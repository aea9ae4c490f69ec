name: throttle
trigger: { packName: Source, name: Job, context: { case: '{{ Event.Payload.case }}' } }
throttle: { key: '{{ Event.Payload.case }}', limit: 2, per: 1s }
do:
  - trace: '{{ Event.Payload.n }}'

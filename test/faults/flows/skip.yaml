name: skip
trigger: { packName: Source, name: Skip, context: { case: '{{ Event.Payload.case }}' } }
concurrency: { key: '{{ Context.case }}', mode: skip }
do:
  - trace: '{{ Event.Payload.n }}'
  - catch: { packName: Source, name: Left, match: { case: '{{ Context.case }}' } }

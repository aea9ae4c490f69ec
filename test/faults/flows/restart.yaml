name: restart
trigger: { packName: Source, name: Restart, context: { case: '{{ Event.Payload.case }}' } }
concurrency: { key: '{{ Context.case }}', mode: restart }
do:
  - trace: '{{ Event.Payload.n }}'
  - catch: { packName: Source, name: Left, match: { case: '{{ Context.case }}' } }

name: counter
trigger: { packName: Source, name: Count, context: { case: '{{ Event.Payload.case }}' } }
do:
  - store: { key: 'count-{{ Context.case }}', add: 1 }
  - emit: { name: Counted, payload: { case: '{{ Context.case }}' } }

name: counted
trigger: { packName: Flows, name: Counted, context: { case: '{{ Event.Payload.case }}' } }
do:
  - trace: counted

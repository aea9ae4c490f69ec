name: queue
trigger: { packName: Source, name: Queue, context: { case: '{{ Event.Payload.case }}' } }
concurrency: { key: '{{ Context.case }}', mode: queue }
do:
  - trace: '{{ Event.Payload.n }}'
  - command:
      { packName: Work, name: Serve, input: { case: '{{ Context.case }}', n: '{{ Event.Payload.n }}' } }
  - exit: served
    output: '{{ Event.Payload.value }}'

name: either
trigger: { packName: Source, name: Either, context: { case: '{{ Event.Payload.case }}' } }
do:
  - do:
      - or:
          - command: { packName: Slow, name: Ask, input: { case: '{{ Context.case }}' } }
            then: [{ exit: answered, output: '{{ Event.Payload.value }}' }]
          - catch: { packName: Source, name: Left, match: { case: '{{ Context.case }}' } }
            then: [{ exit: left }]
    expire: { after: 2s, then: [{ exit: expired }] }

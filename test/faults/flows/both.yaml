name: both
trigger: { packName: Source, name: Both, context: { case: '{{ Event.Payload.case }}' } }
do:
  - or:
      - and:
          - catch: { packName: Source, name: Left, match: { case: '{{ Context.case }}' } }
            then: [{ trace: left }]
          - catch: { packName: Source, name: Right, match: { case: '{{ Context.case }}' } }
            then: [{ trace: right }]
      - timeout: 1s
        then: [{ exit: late }]
  - exit: both

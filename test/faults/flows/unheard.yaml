name: unheard
trigger: { packName: Source, name: Unheard, context: { case: '{{ Event.Payload.case }}' } }
do:
  - do:
      - command: { packName: Deaf, name: Call, input: { case: '{{ Context.case }}' } }
      - exit: heard
    expire: { after: 2s, then: [{ exit: expired }] }

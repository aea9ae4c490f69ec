# The wait comes after the event's retention has passed, and must still find it.
name: veto
trigger: { packName: Source, name: Veto, context: { case: '{{ Event.Payload.case }}' } }
do:
  - timeout: 4s
  - or:
      - catch: { packName: Source, name: Left, match: { case: '{{ Context.case }}' } }
        then: [{ exit: vetoed }]
      - timeout: 1ms
  - exit: unopposed

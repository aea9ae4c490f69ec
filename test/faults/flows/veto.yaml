# The wait comes after the event's retention has passed, and must still find it.
name: veto
trigger: { packName: Source, name: Veto, context: { case: '{{ Event.Payload.case }}' } }
do:
  - timeout: 4s
  - not:
      - catch: { packName: Source, name: Left, match: { case: '{{ Context.case }}' } }
        then: [{ exit: vetoed }]
  - exit: unopposed

name: inner
do:
  - context: { case: '{{ Input }}' }
  - catch: { packName: Source, name: Left, match: { case: '{{ Context.case }}' } }
  - command: { packName: Work, name: Fetch, input: { case: '{{ Context.case }}' } }
  - exit: done
    output: '{{ Event.Payload.value }}'

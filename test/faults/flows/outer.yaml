name: outer
trigger: { packName: Source, name: Chain, context: { case: '{{ Event.Payload.case }}' } }
do:
  - chain: { flow: middle, input: '{{ Context.case }}' }
    as: middle
  - exit: done
    output: '{{ middle.Output }}'

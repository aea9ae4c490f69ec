name: fan-out
trigger: { packName: Source, name: FanOut, context: { case: '{{ Event.Payload.case }}' } }
do:
  - for: part
    in: '{{ Event.Payload.parts }}'
    atOnce: 3
    do:
      - command:
          packName: Work
          name: Part
          input: { case: '{{ Context.case }}', part: '{{ part.id }}', failures: '{{ part.failures }}' }
        undo:
          - command:
              { packName: Work, name: UndoPart, input: { case: '{{ Context.case }}', part: '{{ part.id }}' } }
          - trace: 'undid {{ part.id }}'
    collect: '{{ Event.Payload.value }}'
    as: values
  - exit: done
    output: "{{ values|join:' ' }}"

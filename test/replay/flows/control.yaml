name: control
trigger: { packName: Control, name: Go }
do:
  - context: { seen: '' }
  - for: letter
    in: '{{ Event.Payload }}'
    do:
      - context: { seen: '{{ Context.seen }}{{ letter }}' }
  - state: again
  - while: '{{ Context.seen|length < 3 }}'
    do:
      - context: { seen: '{{ Context.seen }}x' }
  - if: "{{ Context.seen == 'abx' }}"
    then:
      - context: { seen: 'ba' }
      - jump: again
    else:
      - trace: '{{ Context.seen }}'
  - { chain: { flow: child }, as: child }
  - switch: '{{ child.Result }}'
    cases:
      done:
        - { command: { packName: Absent, name: Log }, wait: false }
  - command: { packName: Control, name: Try }
    onFatal: [exit]

name: stream
trigger: { packName: Source, name: Stream, context: { case: '{{ Event.Payload.case }}' } }
do:
  - state: next
  - catch: { packName: Source, name: Item, match: { case: '{{ Context.case }}' } }
    as: item
  - trace: '{{ item.Payload.n }}'
  - if: '{{ item.Payload.echo }}'
    then:
      - command:
          { packName: Work, name: Echo, input: { case: '{{ Context.case }}', n: '{{ item.Payload.n }}' } }
  - if: '{{ not item.Payload.last }}'
    then: [{ jump: next }]

name: batch
trigger: { packName: Source, name: Reading, context: { case: '{{ Event.Payload.case }}' } }
batch: { key: '{{ Event.Payload.case }}', size: 4, within: 700ms }
do:
  - for: each
    in: '{{ Events }}'
    do: [{ trace: '{{ each.Payload.n }}' }]

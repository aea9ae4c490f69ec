name: probe
trigger: { packName: Source, name: Probe, context: { case: '{{ Event.Payload.case }}' } }
do:
  - command: { packName: Work, name: Probe, input: { case: '{{ Context.case }}' } }

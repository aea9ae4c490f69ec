name: clean-up
trigger: { packName: Source, name: CleanUp, context: { case: '{{ Event.Payload.case }}' } }
do:
  - context: { failures: '{{ Event.Payload.failures }}' }
  - command: { packName: Work, name: Reserve, input: { case: '{{ Context.case }}' } }
    undo:
      - command: { packName: Work, name: Release, input: { case: '{{ Context.case }}' } }
      - trace: released
  - command:
      {
        packName: Work,
        name: Charge,
        input: { case: '{{ Context.case }}', failures: '{{ Context.failures }}' },
      }
onFatal: [{ trace: failed }]
finally:
  - command: { packName: Work, name: Report, input: { case: '{{ Context.case }}' } }
  - trace: reported

name: silence
trigger: { packName: Source, name: Silence, context: { case: '{{ Event.Payload.case }}' } }
do:
  - command:
      packName: Work
      name: Ignore
      input: { case: '{{ Context.case }}' }
      timeout: 1s
      retry: { attempts: 2, delay: 100ms }
    onFatal: [{ exit: unanswered }]

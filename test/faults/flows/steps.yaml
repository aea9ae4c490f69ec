name: steps
steps:
  - id: build
    event: { packName: Source, name: Steps }
    context: { case: '{{ Event.Payload.case }}' }
    command:
      packName: Work
      name: Build
      input: { case: '{{ Context.case }}', failures: '{{ Event.Payload.failures }}' }
      retry: { attempts: 3, delay: 100ms }
  - id: ship
    dependsOn: [build]
    event: { packName: Work, name: Done }
    context: { built: '{{ Event.Payload.value }}' }
    command:
      { packName: Work, name: Ship, input: { case: '{{ Context.case }}', built: '{{ Context.built }}' } }

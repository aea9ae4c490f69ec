name: steps
steps:
  - id: build
    event: { packName: Steps, name: Pushed }
    context: { branch: '{{ Event.Payload }}' }
    command: { packName: Steps, name: Build, retry: { attempts: 2, delay: 100ms } }
  - id: unfired
    dependsOn: [build]
    event: { packName: Steps, name: Built }
    criteria: "{{ Context.branch == 'other' }}"
    command: { packName: Steps, name: Never }
  - id: check
    dependsOn: [build]
    event: { packName: Steps, name: Built }
    criteria: "{{ Context.branch == 'main' }}"
    chain: { flow: child, input: '{{ Context.branch }}' }
  - id: ship
    dependsOn: [check]
    event: { packName: child, name: done }
    command: { packName: Absent, name: Ship, timeout: 300ms }

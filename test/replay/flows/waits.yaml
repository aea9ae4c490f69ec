name: waits
do:
  - { id: ask, command: { packName: Waits, name: Ask } }
  - catch: { packName: Waits, name: Reply, match: { to: me }, since: ask }
  - or:
      - catch: { packName: Waits, name: Left }
      - timeout: 1h
      - command: { packName: Absent, name: Work }
  - and:
      - catch: { packName: Waits, name: Left }
      - catch: { packName: Waits, name: Right }
  - composite:
      - and:
          - catch: { packName: Waits, name: Left }
          - catch: { packName: Waits, keystroke: ctrl+A }
      - not:
          - catch: { packName: Waits, name: Up }
  - not:
      - catch: { packName: Waits, name: Noise }
    for: 300ms
  - do:
      - catch: { packName: Waits, name: Never }
    expire: 300ms
  - timeout: 300ms
  - not:
      - catch: { packName: Waits, name: Veto }

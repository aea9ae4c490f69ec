name: cancelled
do:
  - or:
      - timeout: 1h
      - command: { packName: Absent, name: Work }

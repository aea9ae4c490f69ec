name: looping
do:
  - while: 'true'
    do:
      - catch: { packName: Looping, name: Tick, since: last }

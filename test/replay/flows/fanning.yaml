name: fanning
edition: 2
do:
  - for: host
    in: "{{ ['a', 'skip', 'b'] }}"
    atOnce: 2
    do:
      - { if: "{{ host == 'skip' }}", then: [continue] }
      - command:
          packName: Fanning
          name: Deploy
          failIf: "{{ Event.Payload == 'busy' }}"
          retry: { attempts: 2, delay: 10ms, backoff: 2, if: true }
        undo: [{ trace: 'Undid {{ host }}' }]
    collect: '{{ Event.Payload }}'
    as: versions
  - parallel:
      counting: [{ store: { key: deployments, add: 1 }, as: count }, { while: true, do: [break] }]
      telling:
        [{ emit: { name: Deployed, payload: '{{ versions }}' } }, { timeout: { until: '{{ now() }}' } }]
    as: branches
  - fail: Enough
onFatal: [{ trace: '{{ Error.message }}' }]

# A state machine, with `state` and `jump`. Each answer is a key press.
#
#   curl localhost:8080/v1/flows --data-binary @flows/quiz.yaml
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "Quiz"}'
#   curl localhost:8080/v1/packs/Console/events -d '{"event": "KeyDown", "payload": {"key": "b"}}'
name: quiz
edition: 2
description: Press Q to begin, then answer two questions with A or B. A wrong answer takes you back to the first.
results: [passed, abandoned]
trigger:
  - { packName: Console, name: Quiz }
  - { packName: Console, keystroke: q }
concurrency: { mode: restart }
do:
  - context: { mistakes: 0 }
  - do:
      - state: planets
      - id: ask-planets
        command:
          packName: Console
          name: Print
          input: { message: 'Which planet is larger? A: Mars. B: Venus.' }
      - or:
          - catch: { packName: Console, keystroke: a, since: ask-planets }
            then: [{ jump: wrong }]
          - catch: { packName: Console, keystroke: b, since: ask-planets }

      - id: ask-oceans
        command:
          packName: Console
          name: Print
          input: { message: 'Which ocean is deeper? A: the Pacific. B: the Atlantic.' }
      - or:
          - catch: { packName: Console, keystroke: a, since: ask-oceans }
            then: [{ jump: done }]
          - catch: { packName: Console, keystroke: b, since: ask-oceans }

      - state: wrong
      - context: { mistakes: '{{ Context.mistakes + 1 }}' }
      - command:
          packName: Console
          name: Print
          input: { message: Wrong. Back to the start. }
      - jump: planets
    expire: 10m
  - exit: abandoned

  - state: done
  - command:
      packName: Console
      name: Print
      input: { message: 'You passed. Mistakes: {{ Context.mistakes }}.' }
  - exit: passed

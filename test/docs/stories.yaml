# What each flow on the pages about script flows must do, by the flow's name. Each entry is a list of stories.
door:
  - - { send: Sensors.Opened, payload: { door: back } }
    - { send: Sensors.Closed, payload: { door: back } }
    - expectRun: { result: closed }
  - - { send: Sensors.Opened, payload: { door: back } }
    - { send: Sensors.Closed, payload: { door: front } }
    - wait: 5m
    - { expectCommand: Console.Print, input: { message: The back door is open. }, answer: Printed }
    - expectRun: { result: left-open }
shortcut:
  - - { send: Console.KeyDown, payload: { key: a, ctrlKey: true } }
    - expectRuns: 0
    - { send: Console.KeyDown, payload: { key: A, ctrlKey: true, shiftKey: true } }
    - expectRun: { traces: [Pressed A] }
payment:
  - - { start: payment, input: { order: 7 } }
    - { send: Shop.Paid, payload: { order: { id: 8 }, amount: 1 } }
    - { send: Shop.Paid, payload: { order: { id: 7 }, amount: 0 } }
    - { send: Shop.Paid, payload: { order: { id: '7' }, amount: 25 } }
    - expectRun: { traces: [Got 25] }
pause:
  - - { start: pause, input: { minutes: 3 } }
    - expectRun: { waitingFor: [timeout 3m] }
    - wait: 3m
    - expectRun: { traces: [Time is up], waitingFor: ['timeout until 2030-01-01T09:00:00Z'] }
    - wait: 9h
    - expectRun: { traces: [Time is up, Good morning] }
delivery:
  - [start, send: Shop.Packed, send: Shop.Shipped, expectRun: { traces: [On its way] }]
  - [start, send: Shop.Packed, wait: 2d, expectRun: { traces: [Late, Still here] }]
race:
  - [start, send: Ci.Passed, expectRun: { result: passed }]
  - [start, send: Ci.Failed, send: Ci.Passed, expectRun: { result: failed }]
  - [start, wait: 30m, expectRun: { result: stuck }]
ready:
  - - start
    - { send: Git.Reviewed, payload: { user: ops } }
    - { send: Ci.Passed, payload: { number: 41 } }
    - expectRun: { traces: ['Build 41, reviewed by ops'] }
settled:
  - - start
    - wait: 2s
    - send: Editor.Typed
    - wait: 2s
    - expectRun: { status: running }
    - wait: 1s
    - expectRun: { result: saved }
  - [start, send: Editor.Closed, expectRun: { result: abandoned }]
veto:
  - [start, wait: 10m, expectRun: { traces: [Nobody objected] }]
  - [start, send: Chat.Stop, wait: 10m, expectRun: { status: cancelled, traces: [] }]
both-down:
  - - start
    - send: Console.MouseDown
    - send: Console.MouseUp
    - send: Console.KeyDown
    - expectRun: { traces: [] }
    - send: Console.MouseDown
    - expectRun: { traces: [Both are down] }
roll-out:
  - - { start: roll-out, input: { app: shop } }
    - { expectCommand: Deployer.Deploy, answer: FATAL }
    - expectNoCommand
    - wait: 30s
    - { expectCommand: Deployer.Deploy, input: { app: shop }, answer: Deployed, payload: { version: v2 } }
    - expectRun: { status: completed }
    - { expectCommand: Console.Print, input: { message: v2 is live. } }
  - [{ start: roll-out, input: { app: shop } }, wait: 20m30s, expectRun: { result: failed }]
order:
  - [start, expectRun: { traces: ['quoted: 60'] }]
  - flows: [{ name: price, do: [timeout: 1d] }]
    steps:
      - start
      - cancel: { flow: price }
      - expectRun: { traces: ['No price: Cancelled through the API.'] }
price:
  - [{ start: price, input: { count: 2 } }, expectRun: { result: quoted, output: { total: 40 } }]
  - [{ start: price, input: { count: 0 } }, expectRun: { error: Cannot price 0 items }]
tally:
  - [start, expectRun: { traces: [From 1 to 2] }]
triage:
  - - { start: triage, input: { customers: 101, severity: high } }
    - expectRun: { traces: [Many are affected], result: page }
    - { start: triage, input: { customers: 100, severity: ' low ' } }
    - expectRun: { traces: [Few are affected], result: ticket }
    - { start: triage, input: { customers: 0, severity: odd } }
    - expectRun: { result: ignore }
restart-all:
  - - { start: restart-all, input: { hosts: [a, b] } }
    - { expectCommand: Ops.Restart, input: { host: a }, answer: Restarted, payload: { health: down } }
    - { expectCommand: Ops.Restart, input: { host: a }, answer: Restarted, payload: { health: up } }
    - { expectCommand: Ops.Restart, input: { host: b }, answer: Restarted, payload: { health: up } }
    - expectRun: { status: completed }
  - [{ start: restart-all, input: { hosts: null } }, expectRun: { status: completed }]
turnstile:
  - - start
    - send: Gate.Push
    - send: Gate.Coin
    - send: Gate.Push
    - send: Gate.Coin
    - wait: 1m
    - send: Gate.Push
    - expectRun: { traces: [Let one through], waitingFor: [catch Gate.Coin] }
go-live:
  - - { start: go-live, input: { app: shop } }
    - { expectCommand: Mail.Send, answer: Sent }
    - { expectQuestion: Deploy shop?, answer: approve, by: ops }
    - expectRun: { traces: [Approved by ops] }
  - - { start: go-live, input: { app: shop } }
    - wait: 4h
    - expectRun: { result: refused }
visit:
  - - { start: visit, input: { page: home } }
    - { expectEvent: Flows.Visited, payload: { count: 1 } }
    - { start: visit, input: { page: home } }
    - { expectEvent: Flows.Visited, payload: { count: 2 } }
sizes:
  - - { start: sizes, input: { disks: [root, swap, data, logs] } }
    - { expectCommand: Ops.Measure, input: root, answer: Measured, payload: 20 }
    - { expectCommand: Ops.Measure, input: data, answer: FATAL }
    - expectRun: { output: [{ disk: root, size: 20 }] }
prepare:
  - - { start: prepare, input: { hosts: [a, b, c] } }
    - { expectCommand: Ci.Build, answer: Built, payload: { tag: v2 } }
    - { expectCommand: Ops.Drain, input: a, id: first }
    - { expectCommand: Ops.Drain, input: b, answer: Drained }
    - { expectCommand: Ops.Drain, input: c, answer: Drained }
    - { answer: Drained, to: first }
    - expectRun: { traces: [Ready for v2] }

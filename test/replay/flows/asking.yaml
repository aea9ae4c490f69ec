name: asking
edition: 2
do:
  - ask: { title: Go?, choices: [go], notify: [{ trace: '{{ Ask.url }}' }] }
  - command: { packName: Asking, name: Try }
  - chain: { flow: tidying }
finally: [{ trace: Tidied }]

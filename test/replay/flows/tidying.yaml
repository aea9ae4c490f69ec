name: tidying
edition: 2
do: [{ timeout: 1h }]
finally: [{ command: { packName: Asking, name: Tidy } }]

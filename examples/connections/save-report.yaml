# Writes each report to a file, through the MCP reference server for files.
#
#   catchflow serve --packs-file examples/connections/save-report.packs.yaml
name: save-report
edition: 2
description: Saves a report under the day's date.
trigger: { packName: Console, name: Report }
do:
  - command:
      packName: Files
      name: write_file
      input:
        path: "/srv/reports/{{ now()|strftime('%Y-%m-%d') }}.txt"
        content: '{{ Event.Payload.text }}'
  - exit: saved
    output: { said: '{{ Event.Payload.text }}' }

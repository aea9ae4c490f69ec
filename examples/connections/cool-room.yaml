# Turns on the fan of a room that is too warm.
#
#   catchflow serve --packs-file examples/connections/cool-room.packs.yaml
name: cool-room
edition: 2
description: Turns on a fan above 26 degrees.
trigger:
  packName: Home
  name: Message
  where: '{{ Event.Payload.value.degrees > 26 }}'
do:
  - command:
      packName: Home
      name: Publish
      input:
        topic: "home/{{ Event.Payload.topic.split('/')[1] }}/fan"
        value: { running: true }

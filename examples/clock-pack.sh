#!/bin/sh
# A pack in curl: it answers each Now command with the time.
api=${CATCHFLOW_URL:-http://127.0.0.1:8080}

curl -fsS "$api/v1/packs" -o /dev/null -d '{"name": "Clock", "commands": [{"name": "Now", "events": ["Time"]}]}' || exit

while action=$(curl -fsS -X POST "$api/v1/packs/Clock/actions/take?wait=30"); do
  [ -n "$action" ] || continue
  # The link for the result comes last. With jq: .links[0].href, and .input for the command's input.
  result=$(printf '%s' "$action" | sed 's/.*"href":"\([^"]*\)".*/\1/')
  curl -fsS "$result" -d "{\"event\": \"Time\", \"payload\": {\"utc\": \"$(date -u +%FT%TZ)\"}}"
done

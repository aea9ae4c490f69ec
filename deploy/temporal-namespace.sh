#!/bin/sh
# Creates TEMPORAL_NAMESPACE at TEMPORAL_ADDRESS, and sets how long it keeps finished runs. It is safe to repeat.
set -eu

namespace() {
  temporal operator namespace "$1" --namespace "$TEMPORAL_NAMESPACE" --retention "$RETENTION"
}

# The server listens some seconds before it serves.
for _attempt in $(seq 120); do
  if namespace update 2>/dev/null || namespace create; then exit 0; fi
  sleep 1
done
echo "The Temporal at $TEMPORAL_ADDRESS did not take the namespace $TEMPORAL_NAMESPACE." >&2
exit 1

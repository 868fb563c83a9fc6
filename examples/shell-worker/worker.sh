#!/bin/sh
# A worker that needs only curl and jq. Start as many as you like, on any machine.
set -eu

url=${UDE3_URL:-http://127.0.0.1:8000}
worker=$(uname -n)-$$

# Every request here may be repeated safely, so curl retries through a restart of the server.
post() {
    reply=$(curl --silent --show-error --fail-with-body --retry 8 --retry-connrefused --noproxy 127.0.0.1 \
        --header 'Content-Type: application/json' \
        ${UDE3_TOKEN:+--header "Authorization: Bearer $UDE3_TOKEN"} \
        --data-binary "$2" "$url$1") || { printf '%s\n' "$reply" >&2; exit 1; }
}

# Reads one value of the last reply. If curl retried, earlier replies precede it.
field() {
    printf '%s' "$reply" | jq --raw-output --slurp "last | $1"
}

# Your simulator goes here. It prints the result as JSON, or exits non-zero.
simulate() {
    jq --null-input --argjson r "$1" --argjson h "$2" '(1 | atan * 4) as $pi
        | {objective: (2 * $pi * $r * ($r + $h)), constraints: {volume_ml: ($pi * $r * $r * $h)}}'
}

post /sessions "@$(dirname "$0")/session.json"
session=/sessions/$(field .name)

started=$(date +%s)
asks=0
while :; do
    asks=$((asks + 1))
    post "$session/ask" "$(jq --null-input --arg worker "$worker" --arg id "$worker-$started-$asks" \
        '{worker: $worker, request_id: $id, wait: 20}')"
    case $(field .status) in
        ok) ;;
        finished) break ;;
        *) sleep 1; continue ;;
    esac
    result=$(simulate "$(field '.trials[0].x[0]')" "$(field '.trials[0].x[1]')") ||
        result='{"error": "the simulator failed"}'
    post "$session/tell" "$(field "{results: [(.trials[0] | {id, attempt}) + $result]}")"
done
echo "Finished. See the best design with: ude3 status ${session##*/}"

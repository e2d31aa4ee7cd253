#!/bin/sh
# Lets an agent into the demo as its innkeeper, and plays it over REST, SSE and MCP with curl alone.
#
#     sh client_examples/curl.sh 'the GM link that scripts/run prints'
#
# Python only picks fields out of the answers. The last line is the agent's token, for the other examples.
set -eu
link=${1:?Give the GM sign-in link that the demo prints.}
server=${link%%/sign-in*}
api=$server/api/v1

pick() { python3 -c "import json, sys; it = json.load(sys.stdin); print($1)"; }
as() {
    bearer=$1
    shift
    curl --silent --show-error --fail -H "Authorization: Bearer $bearer" -H 'Content-Type: application/json' "$@"
}

gm=$(curl --silent --show-error --fail "$api/auth/link" -d "{\"token\": \"${link##*link=}\"}" | pick 'it["access_token"]')
world=$(as "$gm" "$api/worlds" | pick 'it["items"][0]["id"]')
odo=$(as "$gm" "$api/worlds/$world/characters" | pick 'next(c["id"] for c in it["items"] if c["type"] == "NPC")')
agent=$(as "$gm" "$api/worlds/$world/agents" \
    -d "{\"name\": \"Innkeeper\", \"scopes\": [\"read\", \"npc_control\"], \"character_ids\": [\"$odo\"]}" |
    pick 'it["token"]')

echo "REST: what the innkeeper sees"
snapshot=$(as "$agent" "$api/worlds/$world/snapshot")
printf %s "$snapshot" | pick '", ".join(item["name"] for item in it["items"])'

echo "MCP: the innkeeper speaks; the second call with one request_id is a replay"
for _ in 1 2; do
    as "$agent" "$server/mcp" -H 'Accept: application/json, text/event-stream' -d '{
        "jsonrpc": "2.0", "id": 1, "method": "tools/call",
        "params": {"name": "say", "arguments": {"content": "Last orders!", "request_id": "last-orders"}}
    }' | pick 'it["result"]["content"][0]["text"]'
done

echo "SSE: the messages since the snapshot"
since=$(printf %s "$snapshot" | pick 'it["seq"]')
# A stream never ends by itself: 28 is curl's code for "time is up".
as "$agent" --no-buffer --max-time 2 "$api/events?world_id=$world&since=$since&events=chat.message_*" 2>/dev/null ||
    [ $? = 28 ]

echo "export WORLDKEEP_AGENT_TOKEN=$agent"

"""A model's server on loopback. Its replies have the shapes of OpenAI's and Ollama's chat completions."""

import json
import threading
from collections import defaultdict, deque

from tests.support.stand_ins import StandIn
from tests.support.waiting import PATIENCE_SECONDS, wait_until

KEY = "sk-test-9f8e7d6c5b4a39281706"
TOKENS = 120


def completion(message, finish_reason="stop", **fields):
    return 200, {
        "id": "chatcmpl-7",
        "object": "chat.completion",
        "created": 1_760_000_000,
        "model": "stand-in",
        "choices": [
            {
                "index": 0,
                "message": {"role": "assistant", **message},
                "logprobs": None,
                "finish_reason": finish_reason,
            }
        ],
        "usage": {"prompt_tokens": TOKENS - 20, "completion_tokens": 20, "total_tokens": TOKENS},
        **fields,
    }


def says(text, finish_reason="stop"):
    return completion({"content": text, "refusal": None, "annotations": []}, finish_reason)


def calls(*wanted, like="openai"):
    """Each is a tool and its arguments. Text is sent as it is, so it may be broken."""
    made = [
        {
            "id": f"call_{name}{at}",
            "type": "function",
            "function": {"name": name, "arguments": given if isinstance(given, str) else json.dumps(given)},
        }
        for at, (name, given) in enumerate(wanted)
    ]
    if like == "openai":
        return completion({"content": None, "refusal": None, "tool_calls": made}, "tool_calls")
    numbered = [call | {"index": at} for at, call in enumerate(made)]
    return completion({"content": "", "tool_calls": numbered}, "tool_calls", system_fingerprint="fp_ollama")


def error(status, message, kind="invalid_request_error", code=None, headers=None):
    return status, {"error": {"message": message, "type": kind, "param": None, "code": code}}, headers


def rate_limited(retry_after):
    return error(
        429, "Rate limit reached.", "tokens", "rate_limit_exceeded", {"retry-after": str(retry_after)}
    )


NOTHING = says("")
BROKEN = error(500, "The runner process has terminated.", "api_error")
TOO_LONG = error(400, "This model's maximum context length is 4097 tokens.", code="context_length_exceeded")


class Hang:
    """A reply that does not come until it is released."""

    def __init__(self, then=NOTHING):
        self.reached, self.released, self._then = threading.Event(), threading.Event(), then

    def __call__(self, asked):
        self.reached.set()
        self.released.wait(PATIENCE_SECONDS)
        return self._then


class ModelStandIn(StandIn):
    """Answers each NPC, known by its name, from a script of its own, and with nothing when that runs out.

    A step is a reply, or a function from the request to one. Like the real APIs, it refuses a conversation
    in which a call has broken arguments or lacks its result.
    """

    def __init__(self):
        self.scripts, self.asked, self.requests = defaultdict(deque), defaultdict(list), []

    @property
    def flags(self):
        return ["--model-url", f"{self.url}/v1", "--model", "stand-in"]

    def script(self, name, *steps):
        self.scripts[name].extend(steps)

    def answer(self, request):
        if request.path != "/v1/chat/completions":
            return 404, "404 page not found"
        asked = json.loads(request.body)
        name = asked["messages"][0]["content"].split('"')[1]
        self.requests.append(request)
        self.asked[name].append(asked)
        made = [call for message in asked["messages"] for call in message.get("tool_calls", ())]
        answered = [message["tool_call_id"] for message in asked["messages"] if message["role"] == "tool"]
        if [call["id"] for call in made] != answered:
            return error(400, "Each tool call must be followed by its result.")
        try:
            [json.loads(call["function"]["arguments"]) for call in made]
        except ValueError:
            return error(400, "invalid tool call arguments")
        step = self.scripts[name].popleft() if self.scripts[name] else NOTHING
        return step(asked) if callable(step) else step


def ended_turns(gm, npc, count):
    """Waits until the NPC has had that many turns, and gives them oldest first."""

    def enough():
        turns = gm.get(f"/characters/{npc['id']}/autoplay")["turns"]
        return len(turns) >= count and all(turn["ended_at"] for turn in turns) and turns[::-1]

    return wait_until(enough, f"{count} turns of {npc['name']}")

"""The model's client against the stand-in, with no Worldkeep server."""

import json
import time
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest

from server.runner.budgets import CountedBudget
from server.runner.model import Model, ModelError, Usage
from server.settings import Settings, StartupError, check_model
from tests.support import models
from tests.support.models import KEY, TOKENS, Hang, ModelStandIn, calls, completion, error, says

TOOLS = [{"type": "function", "function": {"name": "say", "parameters": {"type": "object"}}}]
HELLO = ("say", {"content": "Hello"})


@pytest.fixture
async def ask():
    """Plays a script, and gives the reply. `ask.asked` and `ask.usage` say what that took."""
    made = []

    async def ask(*script, limit=0, path="/v1", **settings):
        stand_in.script("Odo", *script)
        if not made:
            named = Settings(model_url=stand_in.url + path, model="stand-in", model_key=KEY, **settings)
            made.append(Model(named, CountedBudget(0, limit, lambda: ask.now)))
        return await made[0].ask([{"role": "system", "content": 'You are "Odo".'}], TOOLS, ask.usage)

    with ModelStandIn() as stand_in:
        ask.usage, ask.asked, ask.requests = Usage(), stand_in.asked["Odo"], stand_in.requests
        ask.now = datetime(2030, 1, 1, 23, tzinfo=UTC)
        yield ask
        await made[0].close()


def bare_call(arguments):
    return completion({"tool_calls": [{"function": {"name": "say", "arguments": arguments}}]})


READINGS = {
    "text": (says(" Well met. "), "Well met.", []),
    "null": (says(None), "", []),
    "parts": (says([{"type": "text", "text": "Hm."}]), "Hm.", []),
    "thoughts": (says("<think>The brief says…</think>\nNo."), "No.", []),
    "unfinished thoughts": (says("<think>The brief says", "length"), "", []),
    "control characters": (says("A\x00le"), "Ale", []),
    "openai": (calls(HELLO, ("look", {})), "", [HELLO, ("look", {})]),
    "ollama": (calls(HELLO, ("look", ""), like="ollama"), "", [HELLO, ("look", {})]),
    "an object and no id": (bare_call(HELLO[1]), "", [HELLO]),
    "broken": (calls(("say", '{"content": "Hel')), "", [("say", None)]),
    "a list": (calls(("say", "[1]")), "", [("say", None)]),
    "a call as text": (
        says('```json\n{"name": "say", "parameters": {"content": "Hello"}}\n```'),
        "",
        [HELLO],
    ),
    "a broken call as text": (says('{"name": "say", "argum'), "", [("say", None)]),
    "the key in words": (says(f"It is {KEY}."), "It is ….", []),
    "the key escaped": (bare_call('{"content": "\\u0073' + KEY[1:] + '"}'), "", [("say", {"content": "…"})]),
}


@pytest.mark.parametrize(("answer", "text", "wanted"), READINGS.values(), ids=READINGS)
async def test_replies_are_read(ask, answer, text, wanted):
    reply = await ask(answer)
    assert (reply.text, [(call.name, call.arguments) for call in reply.calls]) == (text, wanted)
    assert all(call.id for call in reply.calls)
    assert ask.usage == Usage(1, TOKENS)
    assert ask.requests[0].headers["authorization"] == f"Bearer {KEY}"


IN_AN_HOUR = format_datetime(datetime.now(UTC) + timedelta(hours=1), usegmt=True)
FAILURES = {
    "a wrong key": (error(401, f"Incorrect API key provided: {KEY[:9]}***"), "key_refused", "(401)"),
    "the key quoted": (error(400, f"Bad header {KEY}"), "refused", "Bad header …"),
    "no such model": (error(404, 'model "x" not found', "api_error"), "refused", '404: model "x" not found'),
    "a plain error": ((400, {"error": "invalid options"}), "refused", "invalid options"),
    "no credit": (error(429, "Check your plan.", code="insufficient_quota"), "refused", "Check your plan."),
    "a long pause": (models.rate_limited(600), "rate_limited", "takes no calls for"),
    "a pause until a date": (models.rate_limited(IN_AN_HOUR), "rate_limited", "takes no calls for"),
    "a pause in milliseconds": (
        error(429, "Slow down.", headers={"retry-after-ms": "600000"}),
        "rate_limited",
        "takes no calls for",
    ),
    "declined": (completion({"content": None, "refusal": f"Not that. {KEY}"}), "declined", "Not that. …"),
    "filtered": (says(None, "content_filter"), "declined", "content filter"),
    "too long": (models.TOO_LONG, "context_too_long", "4097"),
    "a redirect": ((307, None, {"location": "/elsewhere"}), "refused", "307"),
    "no completion": ((200, "<html>"), "bad_reply", "--model-url"),
    "no choices": ((200, {"choices": []}), "bad_reply", "--model-url"),
    "huge": (says("a" * 2_000_000), "bad_reply", "megabyte"),
}


@pytest.mark.parametrize(("answer", "code", "words"), FAILURES.values(), ids=FAILURES)
async def test_a_failure_that_will_not_pass_is_named_and_not_tried_again(ask, answer, code, words):
    with pytest.raises(ModelError) as failure:
        await ask(answer)
    assert (failure.value.code, len(ask.requests)) == (code, 1)
    assert words in str(failure.value)
    assert KEY[:9] not in str(failure.value)


async def test_retry_after_is_waited_out(ask):
    times = []

    def noting(answer):
        return lambda _: times.append(time.monotonic()) or answer

    assert (await ask(noting(models.rate_limited(1)), noting(says("Sorry.")))).text == "Sorry."
    assert times[1] - times[0] >= 0.99
    assert ask.usage == Usage(2, TOKENS)


async def test_a_failing_server_is_tried_three_times(ask):
    with pytest.raises(ModelError, match="500: The runner process"):
        await ask(error(408, "Timed out."), *[models.BROKEN] * 3)
    assert ask.usage == Usage(3, 0)


async def test_a_hang_ends_at_the_timeout_and_is_paid_for(ask):
    with pytest.raises(ModelError, match=r"within 0\.2 seconds"):
        await ask(hang := Hang(), model_timeout_seconds=0.2)
    hang.released.set()
    assert ask.usage.calls == 1
    assert ask.usage.tokens > 0


async def test_it_learns_what_a_server_does_not_take(ask):
    renamed = error(400, "Unsupported parameter: 'max_tokens'. Use 'max_completion_tokens' instead.")
    await ask(renamed, error(400, "gemma does not support tools", "api_error"), says("Hm."), path="")
    await ask()
    assert [sorted(asked.keys() - {"model", "messages"}) for asked in ask.asked] == [
        ["max_tokens", "tools"],
        ["max_completion_tokens", "tools"],
        ["max_completion_tokens"],
        ["max_completion_tokens"],
    ]


async def test_no_call_is_made_that_could_overdraw_the_day(ask):
    await ask(completion({"content": "Hm."}, usage=None), limit=2_200)
    assert ask.usage.tokens > len(json.dumps(ask.asked[0])) // 4
    await ask()
    with pytest.raises(ModelError, match="used up"):
        await ask()
    assert len(ask.asked) == 2
    ask.now += timedelta(hours=1)
    await ask()
    assert len(ask.asked) == 3


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"model": None}, "both"),
        ({"model_url": None}, "both"),
        ({"model_url": "127.0.0.1:11434"}, "--model-url must"),
        ({"model_url": f"http://me:{KEY}@127.0.0.1"}, "--model-url must"),
        ({"model_key": f"{KEY}\n"}, "line break"),
        ({"model_for": ("mira",)}, "email"),
    ],
)
def test_bad_flags_are_named_without_the_key(settings, words):
    with pytest.raises(StartupError, match=words) as failure:
        check_model(Settings(**{"model_url": "http://127.0.0.1/v1", "model": "m"} | settings))
    assert KEY not in str(failure.value)

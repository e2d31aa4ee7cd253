"""A client of the chat completions API that OpenAI defined, and that Ollama and many others serve."""

import asyncio
import re
import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Annotated, Any, Protocol

import httpx2
import msgspec
from msgspec import Meta, Struct

from server.settings import Settings, is_loopback

Json = dict[str, Any]

REPLY_TOKENS = 2_000
"""Far more than a few sentences need, because a reasoning model's thoughts count too."""
MOST_REPLY_BYTES = 1 << 20
MOST_AT_ONCE = 4
ATTEMPTS = 3
LONGEST_PAUSE_IN_A_TURN = 20
LONGEST_PAUSE = 3600
# Prose has about four bytes a token, and JSON with ids in it about three.
BYTES_PER_TOKEN = 3
# Ollama's users set a placeholder such as "ollama", and a short one would be found in ordinary words.
SHORTEST_SECRET = 8

_TOO_LONG = re.compile(r"context[ _](length|size|window)|too many tokens|prompt is too long", re.IGNORECASE)
_NO_TOOLS = re.compile(r"does not support tools|tools param requires|tool choice requires", re.IGNORECASE)
_THOUGHTS = re.compile(r"\A.*</think>|<think>.*\Z", re.DOTALL)
_NUMBER = re.compile(r"[0-9]{1,9}(\.[0-9]+)?")
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


class ModelError(Exception):
    """Why the model gave no reply, in words for the GM. It never holds the key or the URL."""

    def __init__(self, code: str, message: str, *, retry_in: float | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.retry_in = retry_in


class Budget(Protocol):
    """The day's tokens. They are set aside before a call, so calls at the same time cannot overdraw it."""

    async def reserve(self, tokens: int) -> bool: ...

    async def correct(self, tokens: int) -> None:
        """Adds the difference between what a call used and what was set aside."""


@dataclass
class Usage:
    calls: int = 0
    tokens: int = 0


class ToolCall(Struct):
    id: str
    name: str
    arguments: Json | None
    """None if the model wrote something other than a JSON object."""


class Reply(Struct):
    text: str
    calls: list[ToolCall]
    was_cut_off: bool


class _Function(Struct):
    name: str = ""
    # Text by OpenAI's definition, but some servers send the object itself.
    arguments: Any = None


class _Call(Struct):
    function: _Function
    id: str | None = None


class _Message(Struct):
    content: str | list[Json] | None = None
    tool_calls: list[_Call] | None = None
    refusal: str | None = None


class _Choice(Struct):
    message: _Message
    finish_reason: str | None = None


class _Usage(Struct):
    total_tokens: Annotated[int, Meta(ge=0, le=100_000_000)] | None = None


class _Completion(Struct):
    choices: list[_Choice]
    usage: _Usage | None = None


class Model:
    """Every call ends within the timeout, is paid for from the budget, and respects `Retry-After`.

    The key goes to the operator's URL and nowhere else: no redirect is followed, and the key is struck out
    of whatever comes back.
    """

    def __init__(self, settings: Settings, budget: Budget) -> None:
        assert settings.model_url is not None
        url = httpx2.URL(settings.model_url)
        path = url.path.rstrip("/").removesuffix("/chat/completions") or "/v1"
        self.timeout_seconds = settings.model_timeout_seconds
        self._url = url.copy_with(path=f"{path}/chat/completions")
        self._name = settings.model
        self._key = settings.model_key or ""
        self._budget = budget
        self._http = httpx2.AsyncClient(
            headers={"authorization": f"Bearer {self._key}"} if self._key else {},
            timeout=None,
            trust_env=not is_loopback(url.host),
        )
        self._slots = asyncio.Semaphore(MOST_AT_ONCE)
        self._paused_until = 0.0
        self._length_field = "max_tokens"
        self._takes_tools = True

    async def close(self) -> None:
        await self._http.aclose()

    async def ask(self, messages: list[Json], tools: list[Json], usage: Usage) -> Reply:
        """Tries again after a failure that may pass. `usage` counts the attempts that failed too."""
        attempt = 0
        while True:
            attempt += 1
            try:
                async with self._slots:
                    await self._wait_out_the_pause()
                    return await self._attempt(messages, tools, usage)
            except ModelError as failure:
                if failure.retry_in is None or attempt == ATTEMPTS:
                    raise
                await asyncio.sleep(failure.retry_in * attempt)

    async def _wait_out_the_pause(self) -> None:
        seconds = self._paused_until - time.monotonic()
        if seconds > LONGEST_PAUSE_IN_A_TURN:
            raise ModelError("rate_limited", f"The model's server takes no calls for {seconds:.0f} seconds.")
        await asyncio.sleep(max(seconds, 0))

    async def _attempt(self, messages: list[Json], tools: list[Json], usage: Usage) -> Reply:
        request = {"model": self._name, "messages": messages, self._length_field: REPLY_TOKENS}
        body = msgspec.json.encode(request | ({"tools": tools} if tools and self._takes_tools else {}))
        used = len(body) // BYTES_PER_TOKEN
        reserved = used + REPLY_TOKENS
        if not await self._budget.reserve(reserved):
            raise ModelError("budget_spent", "Today's tokens are used up. There are more at midnight, UTC.")
        usage.calls += 1
        try:
            response, answer = await self._post(body)
            if response.status_code != 200:
                used = 0
                raise self._refusal(response, answer)
            completion = _read_completion(answer)
            reported = completion.usage and completion.usage.total_tokens
            used = reported or used + len(answer) // BYTES_PER_TOKEN
            return self._reply(completion.choices[0])
        except ModelError as failure:
            used = 0 if failure.code == "unreachable" else used
            raise
        finally:
            usage.tokens += used
            await self._budget.correct(used - reserved)

    async def _post(self, body: bytes) -> tuple[httpx2.Response, bytes]:
        headers, answer = {"content-type": "application/json"}, bytearray()
        try:
            async with (
                asyncio.timeout(self.timeout_seconds),
                self._http.stream("POST", self._url, content=body, headers=headers) as response,
            ):
                async for piece in response.aiter_bytes():
                    answer += piece
                    if len(answer) > MOST_REPLY_BYTES:
                        raise ModelError("bad_reply", "The model's reply is larger than a megabyte.")
        except TimeoutError:
            message = f"The model did not answer within {self.timeout_seconds:g} seconds."
            raise ModelError("timed_out", message) from None
        except httpx2.ConnectError:
            raise ModelError("unreachable", "The model's server cannot be reached.", retry_in=0.5) from None
        except httpx2.HTTPError:
            raise ModelError("bad_reply", "The model's server broke off its reply.", retry_in=0.5) from None
        return response, bytes(answer)

    def _refusal(self, response: httpx2.Response, answer: bytes) -> ModelError:
        status, (code, words) = response.status_code, _read_error(answer)
        if status in (401, 403):
            # Its words may quote a part of the key.
            return ModelError("key_refused", f"The model's server refused the operator's key ({status}).")
        quoted = self._clean(words).replace(self._url.host, "…")[:300]
        said = f"The model's server answered {status}" + (f": {quoted}" if quoted else ".")
        if status == 429 and code != "insufficient_quota":
            self._paused_until = time.monotonic() + _seconds_to_wait(response.headers)
            return ModelError("rate_limited", said, retry_in=0)
        if status == 413 or _TOO_LONG.search(f"{code} {words}"):
            return ModelError("context_too_long", said)
        if self._length_field == "max_tokens" and "max_completion_tokens" in words:
            self._length_field = "max_completion_tokens"
            return ModelError("refused", said, retry_in=0)
        if self._takes_tools and _NO_TOOLS.search(words):
            self._takes_tools = False
            return ModelError("refused", said, retry_in=0)
        if status >= 500 or status in (408, 409):
            return ModelError("server_failed", said, retry_in=0.5)
        return ModelError("refused", said)

    def _reply(self, choice: _Choice) -> Reply:
        content = choice.message.content or ""
        if not isinstance(content, str):
            content = "".join(str(part.get("text", "")) for part in content if part.get("type") == "text")
        text = _THOUGHTS.sub("", self._clean(content)).strip()
        sent = choice.message.tool_calls or []
        if not sent and (written := _call_written_as_text(text)):
            sent, text = [written], ""
        if not (text or sent) and (choice.message.refusal or choice.finish_reason == "content_filter"):
            why = self._clean(choice.message.refusal or "Its server's content filter held the reply back.")
            raise ModelError("declined", f"The model would not answer: {why[:300]}")
        calls = [
            ToolCall(each.id or f"call_{at}", self._clean(each.function.name), self._arguments(each.function))
            for at, each in enumerate(sent)
        ]
        return Reply(text, calls, choice.finish_reason == "length")

    def _arguments(self, function: _Function) -> Json | None:
        with suppress(msgspec.MsgspecError, RecursionError):
            given = function.arguments or {}
            fields = msgspec.json.decode(given) if isinstance(given, str) else given
            # Encoded anew, so that no escape hides the key.
            return msgspec.json.decode(self._clean(msgspec.json.encode(fields).decode()), type=Json)
        return None

    def _clean(self, text: str) -> str:
        text = _UNPRINTABLE.sub("", text)
        return text.replace(self._key, "…") if len(self._key) >= SHORTEST_SECRET else text


def _read_completion(answer: bytes) -> _Completion:
    with suppress(msgspec.MsgspecError, RecursionError, UnicodeError):
        if (completion := msgspec.json.decode(answer, type=_Completion)).choices:
            return completion
    raise ModelError("bad_reply", "The answer is no chat completion. The operator should check --model-url.")


def _read_error(answer: bytes) -> tuple[str, str]:
    """The code and the message. Ollama's own routes give `error` as plain text."""
    try:
        body = msgspec.json.decode(answer, type=Json)
    except (msgspec.MsgspecError, RecursionError, UnicodeError):
        return "", ""
    error = body.get("error", body)
    if isinstance(error, dict):
        return str(error.get("code") or error.get("type") or ""), str(error.get("message") or "")
    return "", str(error)


def _seconds_to_wait(headers: httpx2.Headers) -> float:
    """`Retry-After` is seconds or a date, and OpenAI's `retry-after-ms` is finer. The default is 2."""
    seconds, retry_after = 2.0, headers.get("retry-after", "")
    if _NUMBER.fullmatch(milliseconds := headers.get("retry-after-ms", "")):
        seconds = float(milliseconds) / 1000
    elif _NUMBER.fullmatch(retry_after):
        seconds = float(retry_after)
    else:
        with suppress(ValueError, TypeError):
            seconds = (parsedate_to_datetime(retry_after) - datetime.now(UTC)).total_seconds()
    return min(seconds, LONGEST_PAUSE)


def _call_written_as_text(text: str) -> _Call | None:
    """Small models often write a call where their words belong. The table must not hear it read out."""
    inner = re.sub(r"\A(```(json)?|<tool_call>)|(```|</tool_call>)\Z", "", text).strip()
    if not re.match(r'\[?\s*\{\s*"', inner):
        return None
    try:
        written = msgspec.json.decode(inner, type=Json)
    except (msgspec.MsgspecError, RecursionError):
        return _Call(_Function("say", inner))
    return _Call(_Function(str(written.get("name", "")), written.get("arguments", written.get("parameters"))))

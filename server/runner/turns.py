"""One turn: the model is shown the scene, and calls tools until it is done or meets a bound."""

import asyncio
import re
from collections.abc import Awaitable, Callable

from server.runner import prompts
from server.runner.model import Json, Model, ModelError, Reply, ToolCall, Usage
from worlds.admin.autoplay import NOTE_LENGTH
from worlds.core.errors import Refusal

MOST_REPLIES = 6
MOST_TOOL_CALLS = 12
SPEECH_LENGTH = 600

UseTool = Callable[[str, Json], Awaitable[Json]]


class Turn:
    """Asks for at most `MOST_REPLIES` replies and runs at most `MOST_TOOL_CALLS` of their calls.

    Each deed has a `request_id` made from the turn's id, so sending it again cannot repeat it.
    """

    def __init__(self, turn_id: str, model: Model, tools: list[Json], use: UseTool) -> None:
        self._id = turn_id
        self._model = model
        self._tools = {tool["name"]: tool for tool in tools if tool["name"] not in prompts.NOT_FOR_THE_MODEL}
        self._use = use
        self._usage = Usage()
        self._deeds: list[Json] = []
        self._said: set[str] = set()
        self._size = 0

    async def play(self, events: list[Json], seconds: float) -> Json:
        """What was done and used, and why it failed if it did."""
        failure = None
        try:
            async with asyncio.timeout(seconds):
                await self._converse(events)
        except ModelError as error:
            failure = {"code": error.code, "message": str(error)[:NOTE_LENGTH]}
        except Refusal as refusal:
            failure = {"code": refusal.code, "message": refusal.message[:NOTE_LENGTH]}
        except TimeoutError:
            failure = {"code": "timed_out", "message": f"The turn took more than {seconds:g} seconds."}
        spent = {"calls": self._usage.calls, "tokens": self._usage.tokens}
        return {"turn_id": self._id, "deeds": self._deeds, "failure": failure, **spent}

    async def _converse(self, events: list[Json]) -> None:
        seen = await self._use("look", {})
        steps: list[tuple[Json, list[tuple[str, Json]]]] = []
        for _ in range(MOST_REPLIES):
            reply = await self._ask(seen, events, steps)
            if not reply.calls:
                return await self._finish(reply, events)
            results = []
            for call in reply.calls:
                if len(self._deeds) == MOST_TOOL_CALLS:
                    raise ModelError("too_many_calls", f"The model wanted more than {MOST_TOOL_CALLS} deeds.")
                results.append((call.id, await self._perform(call)))
            steps.append((_as_message(reply), results))
        raise ModelError("too_many_calls", f"The model was not done after {MOST_REPLIES} replies.")

    async def _ask(
        self, seen: Json, events: list[Json], steps: list[tuple[Json, list[tuple[str, Json]]]]
    ) -> Reply:
        """Says less and less until it fits. What was already done always stays, lest it be done again."""
        while True:
            messages = prompts.opening(seen, events, self._size)
            for message, results in steps:
                messages.append(message)
                for call_id, result in results:
                    content = prompts.as_text(prompts.cut(result, self._size))
                    messages.append({"role": "tool", "tool_call_id": call_id, "content": content})
            functions = prompts.functions(list(self._tools.values()), self._size)
            try:
                return await self._model.ask(messages, functions, self._usage)
            except ModelError as error:
                if error.code != "context_too_long" or self._size == len(prompts.SIZES) - 1:
                    raise
                self._size += 1

    async def _finish(self, reply: Reply, events: list[Json]) -> None:
        if (words := _as_speech(reply.text)) and reply.text not in self._said:
            tool, to = _way_to_answer(events)
            await self._perform(ToolCall("", tool, {"content": words, **to}))
        elif reply.was_cut_off:
            raise ModelError("empty_reply", "The model used up its reply on thinking, and said nothing.")
        elif not self._deeds:
            raise ModelError("empty_reply", "The model's reply was empty.")

    async def _perform(self, call: ToolCall) -> Json:
        """A refusal goes back to the model, which may do better."""
        arguments = {
            name: each for name, each in (call.arguments or {}).items() if name not in prompts.FILLED_IN
        }
        deed = {"tool": call.name[:NOTE_LENGTH], "arguments": prompts.as_text(arguments)[:NOTE_LENGTH]}
        self._deeds.append(deed)
        try:
            if call.name not in self._tools:
                raise Refusal(404, "unknown_tool", "There is no such tool.")
            if call.arguments is None:
                raise Refusal(422, "malformed_arguments", "The arguments were not a JSON object.")
            if "request_id" in self._tools[call.name]["inputSchema"]["properties"]:
                arguments["request_id"] = f"{self._id}-{len(self._deeds)}"
            result = await self._use(call.name, arguments)
        except Refusal as refusal:
            deed["error"] = refusal.message[:NOTE_LENGTH]
            if refusal.status == 401 or refusal.code == "no_npc":
                raise
            return {"error": refusal.code, "message": refusal.message, **refusal.details}
        if call.name in ("say", "whisper"):
            self._said.add(arguments["content"].strip())
        return result


def _as_speech(text: str) -> str:
    """A model that rambles is stopped at the end of a sentence. A leading slash would make a command."""
    words = re.sub(r"\A[/\s]+", "", text)
    if len(words) <= SPEECH_LENGTH:
        return words
    sentences = re.match(r".*[.!?](?=\s)", words[:SPEECH_LENGTH], re.DOTALL)
    return sentences[0] if sentences else words[: SPEECH_LENGTH - 1] + "…"


def speaker_of(line: Json) -> str | None:
    """The character behind a chat line, if the NPC can tell."""
    return line.get("actor_id") or line.get("reply_to")


def _way_to_answer(events: list[Json]) -> tuple[str, Json]:
    """The answer to a whisper is never said aloud, whatever else was said meanwhile."""
    lines = [event["data"] for event in events if "channel" in event["data"]]
    if whispers := [line for line in lines if line["channel"] == "dm"]:
        return "whisper", {"to": speaker_of(whispers[-1]) or "GM"}
    return "say", {"channel": lines[-1]["channel"] if lines else "place"}


def _as_message(reply: Reply) -> Json:
    # Servers refuse a history with broken arguments in it, so those go back as an empty object.
    calls = [
        {
            "id": call.id,
            "type": "function",
            "function": {"name": call.name or "unnamed", "arguments": prompts.as_text(call.arguments or {})},
        }
        for call in reply.calls
    ]
    return {"role": "assistant", "content": reply.text, "tool_calls": calls}

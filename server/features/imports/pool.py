"""Reads files in processes of their own.

A thread would hold the interpreter's lock for most of the time, and so slow every world on the node.
"""

import asyncio
import os
import sys
from asyncio.subprocess import PIPE
from pathlib import Path
from typing import TypeVar

import msgspec

from server.features.imports import worker
from server.features.imports.worker import Answer, AnyTask
from worlds.core.errors import Invalid, Refusal

Result = TypeVar("Result")

_AT_ONCE = 2
_WAITING = 14  # Each holds its file in memory.
_SECONDS = 300
_PACKAGES = str(Path(__file__).parents[3])


class ReaderPool:
    """At most two files are read at a time on a node, and a bounded number wait."""

    def __init__(self) -> None:
        self._turns = asyncio.Semaphore(_AT_ONCE)
        self._admitted = 0

    async def run(self, task: AnyTask, result: type[Result]) -> Result:
        """Gives what the task's `run` returns, which is a `result`.

        Raises 422 for a file that cannot be read, 413 past a limit, and 503 when too many wait.
        """
        if self._admitted >= _AT_ONCE + _WAITING:
            raise Refusal(503, "overloaded", "Too many files are being read. Try again.", retry_after=5)
        self._admitted += 1
        try:
            async with self._turns:
                answer = await _in_a_process(task)
        finally:
            self._admitted -= 1
        if answer.problem:
            raise (
                Refusal(413, "too_large", answer.problem)
                if answer.oversized
                else Invalid("file", answer.problem, **answer.details)
            )
        return msgspec.json.decode(answer.result, type=result)


async def _in_a_process(task: AnyTask) -> Answer:
    search_path = os.pathsep.join(filter(None, (_PACKAGES, os.environ.get("PYTHONPATH"))))
    # -P keeps the working directory, which may hold anything, off the module path.
    command = (sys.executable, "-P", "-m", worker.__name__)
    process = await asyncio.create_subprocess_exec(
        *command, stdin=PIPE, stdout=PIPE, stderr=PIPE, env=os.environ | {"PYTHONPATH": search_path}
    )
    try:
        async with asyncio.timeout(_SECONDS):
            answer, errors = await process.communicate(msgspec.msgpack.encode(task))
    except TimeoutError:
        return Answer(problem=f"The file took more than {_SECONDS} seconds to read.", oversized=True)
    finally:
        if process.returncode is None:
            process.kill()
            await process.wait()
    if process.returncode:
        raise RuntimeError(f"The reader ended with {process.returncode}: {errors.decode(errors='replace')}")
    return msgspec.json.decode(answer, type=Answer)

"""Runs work on uploaded files in processes of its own.

A thread would hold the interpreter's lock, and so slow every world on the node. Nor can a thread be capped.
"""

import asyncio
import os
import sys
from asyncio.subprocess import PIPE
from pathlib import Path

from worlds.core.errors import Refusal

_AT_ONCE = 2
_WAITING = 14  # Each holds its file in memory.
_PACKAGES = str(Path(__file__).parents[2])


class WorkerFailed(RuntimeError):
    def __init__(self, module: str, status: int, errors: bytes) -> None:
        super().__init__(f"{module} ended with {status}: {errors.decode(errors='replace')}")
        self.by_signal = status < 0


class WorkerPool:
    """Runs a module once for each task, a few at a time. No process outlives its caller or its time."""

    def __init__(self, module: str, files: str, seconds: float) -> None:
        self._module, self._files, self._seconds = module, files, seconds
        self._turns = asyncio.Semaphore(_AT_ONCE)
        self._admitted = 0

    async def run(self, task: bytes) -> bytes:
        """From standard input to standard output. Raises `TimeoutError`, or 503 when too many wait."""
        if self._admitted >= _AT_ONCE + _WAITING:
            message = f"Too many {self._files} are being read. Try again."
            raise Refusal(503, "overloaded", message, retry_after=5)
        self._admitted += 1
        try:
            async with self._turns:
                return await self._in_a_process(task)
        finally:
            self._admitted -= 1

    async def _in_a_process(self, task: bytes) -> bytes:
        search_path = os.pathsep.join(filter(None, (_PACKAGES, os.environ.get("PYTHONPATH"))))
        # -P keeps the working directory, which may hold anything, off the module path.
        command = (sys.executable, "-P", "-m", self._module)
        process = await asyncio.create_subprocess_exec(
            *command, stdin=PIPE, stdout=PIPE, stderr=PIPE, env=os.environ | {"PYTHONPATH": search_path}
        )
        try:
            async with asyncio.timeout(self._seconds):
                answer, errors = await process.communicate(task)
        finally:
            if process.returncode is None:
                process.kill()
                await process.wait()
        if process.returncode:
            raise WorkerFailed(self._module, process.returncode, errors)
        return answer

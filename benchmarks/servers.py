"""The servers under load, behind one interface. They start as the tests start theirs."""

import asyncio
import os
import sys
from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

import httpx
import psutil

from benchmarks.machine import HERE, NODE, SERVER_CORE, pinned
from benchmarks.seating import Api, Table, imagine_table, seat_table, with_api
from tests.support.processes import ROOT, Process, free_port
from tests.support.servers import Server

PEERS: dict[str, tuple[str, list[str | Path]]] = {
    "orm": ("plain", [sys.executable, "-m", "benchmarks.peers.orm"]),
    "python-socketio": ("socketio", [sys.executable, "-m", "benchmarks.peers.python_socketio"]),
    "socketio": ("socketio", [NODE, HERE / "peers" / "socketio.js"]),
    "colyseus": ("colyseus", [NODE, HERE / "peers" / "colyseus.js"]),
    "ws": ("plain", [NODE, HERE / "peers" / "ws.js"]),
}
SERVERS = ("worldkeep", *PEERS)


def cpu_seconds(pid: int) -> float:
    """User and system time of a process and of its children, living or ended."""
    parent, total = psutil.Process(pid), 0.0
    for process in (parent, *parent.children()):
        with suppress(psutil.NoSuchProcess):
            total += sum(process.cpu_times()[:4])
    return total


class Contender(ABC):
    """A server process, which runs inside a `with` block."""

    dialect = "plain"
    is_python = True

    def __init__(self, process: Any, cores: set[int] = SERVER_CORE) -> None:
        self.process = process
        self.port: int = process.port
        self.cores = cores

    @abstractmethod
    def seat(self, tables: int, seats: int, writers: int) -> list[Table]:
        """New tables of `seats` players, of whom the first `writers` have an item to move."""

    def memory_bytes(self) -> int:
        return int(psutil.Process(self.process.pid).memory_info().rss)

    def restart(self) -> None:
        with pinned(self.cores):
            self.process.restart()

    def stop(self) -> None:
        self.process.close()

    def __enter__(self) -> Self:
        with pinned(self.cores):
            self.process.__enter__()
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if error is not None:
            error.add_note(f"The end of the server's log:\n{self.process.log[-2000:]}")
        self.stop()


class Worldkeep(Contender):
    """`worldkeep serve --dev --rate-limit 0`, and nothing else changed."""

    def __init__(self, folder: Path, *flags: str, cores: set[int] = SERVER_CORE, **storage: object) -> None:
        super().__init__(Server(folder, *flags, **storage), cores)

    def seat(self, tables: int, seats: int, writers: int) -> list[Table]:
        async def seat_all(api: Api) -> list[Table]:
            return await asyncio.gather(*(seat_table(api, seats, writers) for _ in range(tables)))

        return with_api(self.port, seat_all)


class Peer(Contender):
    """Gets requests as long as Worldkeep's, with a token that only the baseline reads."""

    def __init__(self, name: str, folder: Path, event_bytes: int, token_bytes: int) -> None:
        self.name = name
        self.token = "x" * token_bytes
        self.dialect, command = PEERS[name]
        self.is_python = command[0] != NODE
        port, env = free_port(), {**os.environ, "PYTHONPATH": str(ROOT), "NODE_ENV": "production"}
        super().__init__(Process([*command, port, event_bytes], port, folder / "log", cwd=folder, env=env))

    def seat(self, tables: int, seats: int, writers: int) -> list[Table]:
        imagined = [imagine_table(seats, writers, self.token) for _ in range(tables)]
        return [self._register(table) for table in imagined] if self.name == "orm" else imagined

    def stop(self) -> None:
        # A peer has nothing to save, and python-socketio takes minutes to see 10,000 clients off.
        self.process.kill()

    def _register(self, table: Table) -> Table:
        body = [vars(player) for player in table.players]
        answer = httpx.post(f"http://127.0.0.1:{self.port}/players", json=body, timeout=60, trust_env=False)
        tokens = zip(table.players, answer.raise_for_status().json(), strict=True)
        return replace(table, players=[replace(player, token=token) for player, token in tokens])

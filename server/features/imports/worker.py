"""The process that reads one file: a `Task` on standard input, an `Answer` on standard output."""

import gc
import os
import sys
from contextlib import suppress

import msgspec
from msgspec import Raw, Struct

from server.features.imports.characters.reader import read_character
from server.features.imports.model import OtherKind, OversizedList, UnreadableList
from server.features.imports.reader import read_item_list
from server.features.imports.tables.reader import read_tables
from worlds.core.limits import MIB, Limits
from worlds.economy.catalogue.lists import ItemList
from worlds.economy.imports.characters import ReadCharacter
from worlds.economy.imports.tables import ReadTables


class Task(Struct, tag=True):
    """A file to read for a world. Each kind of task has a `run`, and is listed in `AnyTask`."""

    data: bytes
    coins: dict[str, int]
    limits: Limits


class ReadItemList(Task):
    infers: bool = False

    def run(self) -> ItemList:
        return read_item_list(self.data, self.coins, self.limits, infers=self.infers)


class ReadOneCharacter(Task):
    number: int = 1

    def run(self) -> ReadCharacter:
        return read_character(self.data, self.coins, self.limits, self.number)


class ReadRollTables(Task):
    name: str

    def run(self) -> ReadTables:
        return read_tables(self.data, self.coins, self.limits, self.name)


AnyTask = ReadItemList | ReadOneCharacter | ReadRollTables


class Answer(Struct):
    """Either what the task gave, or the reason why it gave nothing."""

    result: Raw = Raw(b"null")
    problem: str = ""
    oversized: bool = False
    details: dict[str, str] = {}


def answer(task: AnyTask) -> Answer:
    try:
        return Answer(Raw(msgspec.json.encode(task.run())))
    except OtherKind as error:
        return Answer(problem=str(error), details=error.details)
    except UnreadableList as error:
        return Answer(problem=str(error), oversized=isinstance(error, OversizedList))
    except MemoryError:
        return Answer(problem="The file takes too much memory to read.", oversized=True)


def _keep_out_of_the_way(limits: Limits) -> None:
    """The memory cap is a net under the reader's own bounds, which cannot see inside its libraries."""
    if sys.platform != "win32":
        import resource

        with suppress(OSError, ValueError):  # The system may forbid it, or have set a lower cap.
            os.nice(5)
            cap = 512 * MIB + 30 * limits.item_list_bytes
            resource.setrlimit(resource.RLIMIT_AS, (cap, cap))


if __name__ == "__main__":
    given = msgspec.msgpack.decode(sys.stdin.buffer.read(), type=AnyTask)
    _keep_out_of_the_way(given.limits)
    gc.disable()  # Each collection would walk all the rows so far, and the process ends after this file.
    # JSON, as a number in metadata may be longer than MessagePack's 64 bits.
    sys.stdout.buffer.write(msgspec.json.encode(answer(given)))

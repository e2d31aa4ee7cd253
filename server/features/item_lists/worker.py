"""The process that reads one item list: a `Task` on standard input, a `Reading` on standard output."""

import os
import sys
from contextlib import suppress

import msgspec
from msgspec import Struct

from server.features.item_lists.model import OversizedList, UnreadableList
from server.features.item_lists.reader import read_item_list
from worlds.core.limits import MIB, Limits
from worlds.economy.catalogue.lists import ItemList


class Task(Struct):
    data: bytes
    coins: dict[str, int]
    limits: Limits


class Reading(Struct):
    """Either the list, or the reason why there is none."""

    item_list: ItemList | None = None
    problem: str = ""
    oversized: bool = False


def read(task: Task) -> Reading:
    try:
        return Reading(read_item_list(task.data, task.coins, task.limits))
    except UnreadableList as error:
        return Reading(problem=str(error), oversized=isinstance(error, OversizedList))
    except MemoryError:
        return Reading(problem="The file takes too much memory to read.", oversized=True)


def _keep_out_of_the_way(limits: Limits) -> None:
    """The memory cap is a net under the reader's own bounds, which cannot see inside its libraries."""
    if sys.platform != "win32":
        import resource

        with suppress(OSError, ValueError):  # The system may forbid it, or have set a lower cap.
            os.nice(5)
            cap = 512 * MIB + 30 * limits.item_list_bytes
            resource.setrlimit(resource.RLIMIT_AS, (cap, cap))


if __name__ == "__main__":
    given = msgspec.msgpack.decode(sys.stdin.buffer.read(), type=Task)
    _keep_out_of_the_way(given.limits)
    # JSON, as a number in metadata may be longer than MessagePack's 64 bits.
    sys.stdout.buffer.write(msgspec.json.encode(read(given)))

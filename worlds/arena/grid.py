"""The ground that a match is fought on. (0, 0) is its north-west corner."""

from collections.abc import Callable, Collection, Iterable
from typing import Literal

from msgspec import Struct

SIZE = 10
WALL_PAIRS = 7
NODE_PAIRS = 4

Direction = Literal["north", "south", "east", "west"]
STEPS: dict[Direction, tuple[int, int]] = {"north": (0, -1), "south": (0, 1), "east": (1, 0), "west": (-1, 0)}


class Position(Struct, frozen=True, gc=False):
    x: int
    y: int

    def step(self, direction: Direction) -> "Position":
        east, south = STEPS[direction]
        return Position(self.x + east, self.y + south)

    def touches(self, other: "Position") -> bool:
        """Whether `other` is one of the eight neighbours."""
        return max(abs(self.x - other.x), abs(self.y - other.y)) == 1

    @property
    def opposite(self) -> "Position":
        return Position(SIZE - 1 - self.x, SIZE - 1 - self.y)


class Node(Struct, frozen=True, omit_defaults=True, gc=False):
    """A place to collect from: a vein whose yield is rolled, what the eliminated dropped, or both."""

    position: Position
    vein: bool = False
    dropped: int = 0

    @property
    def depleted(self) -> bool:
        return not (self.vein or self.dropped)


CELLS = tuple(Position(x, y) for y in range(SIZE) for x in range(SIZE))
ON_GRID = frozenset(CELLS)
# Taken in this order. Any two are at least six steps apart.
STARTS = tuple(Position(*cell) for cell in ((0, 0), (9, 9), (9, 0), (0, 9), (5, 2), (4, 7)))


def steps_from(goals: Iterable[Position], blocked: Collection[Position]) -> dict[Position, int]:
    """How far each cell that can be reached is from the nearest goal."""
    distances = dict.fromkeys(goals, 0)
    open_ground = ON_GRID.difference(blocked)
    queue = list(distances)
    for cell in queue:
        for beside in map(cell.step, STEPS):
            if beside in open_ground and beside not in distances:
                distances[beside] = distances[cell] + 1
                queue.append(beside)
    return distances


def lay_out(randint: Callable[[int, int], int]) -> tuple[tuple[Position, ...], tuple[Node, ...]]:
    """Walls and nodes, the same seen from either corner. No wall cuts off any cell."""
    free = [cell for cell in CELLS[: len(CELLS) // 2] if cell not in STARTS]

    def draw_pair() -> list[Position]:
        cell = free.pop(randint(0, len(free) - 1))
        return [cell, cell.opposite]

    nodes = tuple(Node(cell, vein=True) for _ in range(NODE_PAIRS) for cell in draw_pair())
    walls: list[Position] = []
    while free and len(walls) < 2 * WALL_PAIRS:
        more = walls + draw_pair()
        if len(steps_from(STARTS[:1], more)) + len(more) == len(CELLS):
            walls = more
    return tuple(walls), nodes

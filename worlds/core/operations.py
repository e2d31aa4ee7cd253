"""How an operation is declared. Routes, socket commands, tools and the OpenAPI document derive from that."""

import inspect
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum
from operator import attrgetter
from types import ModuleType
from typing import Any, Generic, Literal, TypedDict, TypeVar, Unpack, get_args, get_origin, get_type_hints

from msgspec import Struct

from worlds.core.errors import Forbidden, NotFound, Refusal
from worlds.core.ids import world_of
from worlds.core.inputs import Input
from worlds.core.reader import Reader
from worlds.core.seats import Scope, Seat, seat_of

Handler = TypeVar("Handler", bound=Callable[..., Any])
T = TypeVar("T")
Style = Literal["command", "query", "service"]


class Who(Enum):
    """The people who may call an operation. Agents are ruled by its `scopes` instead."""

    PUBLIC = "public"
    USER = "user"
    MEMBER = "member"
    GM = "gm"


_GM = Who.GM  # Looking up a member of an enum is slow.


class Answer(Struct, Generic[T]):
    """A result whose status is not always the operation's usual one."""

    status: int
    body: T


class Options(TypedDict, total=False):
    who: Who
    scopes: tuple[Scope, ...]
    status: int
    other_statuses: tuple[int, ...]
    query: tuple[str, ...]
    anchor: Callable[[Any], str]
    recalls: Callable[[Any], Iterable[str]]
    unstored: tuple[str, ...]
    outlives_seat: bool
    heavy: bool
    upload_limit: str
    media_type: str
    takes_request_id: bool


@dataclass(eq=False, slots=True)
class Operation:
    """One thing that a caller can ask for, over any transport.

    `name` is its operation id, its socket command and a part of every receipt's fingerprint, so the handler
    of a released operation is never renamed.
    """

    name: str
    style: Style
    method: str
    path: str
    handler: Callable[..., Any]
    input_type: type[Input]
    output_type: Any
    who: Who = Who.GM
    scopes: tuple[Scope, ...] = ()
    """An agent needs any one of these, and `read` for a GET. With none, it is closed to agents."""
    status: int = 200
    other_statuses: tuple[int, ...] = ()
    query: tuple[str, ...] = ()
    """Input fields that come in the query. For GET and DELETE that is all but the path's."""
    anchor: Callable[[Any], str] | None = None
    """Finds an id in the input that names the world. The default is the first path parameter."""
    recalls: Callable[[Any], Iterable[str]] | None = None
    """The ids of entities that a command needs and that may not be resident."""
    unstored: tuple[str, ...] = ()
    """Secret fields of the answer, which the receipt and so a replay leave out."""
    outlives_seat: bool = False
    """Whether a retry is replayed even to a caller who has lost their seat, as the command may end it."""
    heavy: bool = False
    """Whether it always runs by itself, beside the batches. The engine finds most such commands itself."""
    upload_limit: str | None = None
    """The body is a file, not JSON, and this setting bounds it."""
    media_type: str = "application/json"
    takes_request_id: bool = False
    path_fields: tuple[str, ...] = field(init=False)
    tag: str = field(default="", init=False)
    """Its subject in the OpenAPI document, from the registry that lists it."""

    anchor_of: Callable[[Input], str] = field(init=False)
    _is_for_outsiders: bool = field(init=False)

    def __post_init__(self) -> None:
        self.path_fields = tuple(re.findall(r"{(\w+)}", self.path))
        self.anchor_of = self.anchor or attrgetter(next(iter(self.path_fields), "world_id"))
        self._is_for_outsiders = self.who in (Who.PUBLIC, Who.USER)
        if self.method in ("GET", "DELETE"):
            self.query = tuple(
                n for n in self.input_type.__struct_encode_fields__ if n not in self.path_fields
            )

    @property
    def description(self) -> str:
        return inspect.getdoc(self.handler) or ""

    @property
    def on_a_world(self) -> bool:
        return self.style != "service" or self.who in (Who.MEMBER, Who.GM)

    def world_of(self, request: Input) -> str:
        return world_of(self.anchor_of(request))

    def admit(self, reader: Reader, request: Input) -> Seat | None:
        """Refuses a caller who may not use this operation on this world."""
        world = reader.world
        if getattr(request, "world_id", world.id) != world.id:
            raise NotFound
        seat = world.seats.get(reader.actor.id) or seat_of(world, reader.actor.id)
        if self._is_for_outsiders:
            self.admit_outsider(reader.actor.type == "agent")
            return seat
        if seat is None:
            raise NotFound
        if seat.scopes is not None:
            if not self.scopes:
                raise Forbidden("No agent may do this.")
            if seat.scopes.isdisjoint(self.scopes):
                raise missing_scope(*self.scopes)
            # Without it a writer sees nothing, and would be told that the catalogue is empty.
            if self.method == "GET" and not seat.may_read:
                raise missing_scope("read")
        elif self.who is _GM and not seat.is_gm:
            # Being told "only the GM may" would show that a hidden thing exists.
            if reader.show(reader.get(self.anchor_of(request))) is None:
                raise NotFound
            raise Forbidden("Only a GM may do this.")
        return seat

    def admit_outsider(self, is_agent: bool) -> None:
        if is_agent and self.who is Who.USER and not self.scopes:
            raise Forbidden("No agent may do this.")


def missing_scope(*scopes: Scope) -> Refusal:
    message = f"This needs the scope {' or '.join(scopes)}."
    return Refusal(403, "insufficient_scope", message, scope=scopes[0], scopes=list(scopes))


def describe(
    style: Style, method: str, path: str, handler: Callable[..., Any], options: Options
) -> Operation:
    """Reads an operation's name, input and output from its handler, which takes a context and an `Input`."""
    hints = get_type_hints(handler)
    output_type = hints["return"]
    if get_origin(output_type) is Answer:
        (output_type,) = get_args(output_type)
    input_type = hints[list(inspect.signature(handler).parameters)[1]]
    if style == "command":
        options = {"takes_request_id": True, **options}
    return Operation(handler.__name__, style, method, path, handler, input_type, output_type, **options)


def declare(style: Style, method: str, path: str, options: Options) -> Callable[[Handler], Handler]:
    """Describes a handler. It is served only once a registry lists its module."""

    def mark(handler: Handler) -> Handler:
        vars(handler)["operation"] = describe(style, method, path, handler, options)
        return handler

    return mark


def declared_in(module: ModuleType) -> Iterator[Operation]:
    """The operations that a module declares itself, in the order written."""
    for value in vars(module).values():
        if inspect.isfunction(value) and value.__module__ == module.__name__ and "operation" in vars(value):
            yield vars(value)["operation"]


def operations_of(subjects: Mapping[str, Iterable[ModuleType]]) -> dict[str, Operation]:
    """The operations of some modules by name, each tagged with the subject that its module is under."""
    operations: dict[str, Operation] = {}
    for tag, modules in subjects.items():
        for module in modules:
            for operation in declared_in(module):
                assert operation.name not in operations, operation.name
                operation.tag, operations[operation.name] = tag, operation
    return operations


def command(method: str, path: str, **options: Unpack[Options]) -> Callable[[Handler], Handler]:
    """Declares `handler(draft, input)`, which may change a world. By default it is the GM's."""
    return declare("command", method, path, options)


def query(path: str, method: str = "GET", **options: Unpack[Options]) -> Callable[[Handler], Handler]:
    """Declares `handler(reader, input)`, which reads a world in memory."""
    return declare("query", method, path, options)


def inner_command(**options: Unpack[Options]) -> Callable[[Callable[..., Any]], Operation]:
    """Makes a command with no route, for the server to submit once it has done the I/O around it."""
    return lambda handler: describe("command", "POST", "/{world_id}", handler, options)


class Deleted(Struct):
    id: str
    deleted: bool = True

"""Every tool, in the order in which a model is shown them."""

from server.mcp.toolbox import TOOL_PREFIX
from server.mcp.tools import (
    authoring,
    bargaining,
    editing,
    fighting,
    handling,
    looking,
    remembering,
    speaking,
    stocking,
    trading,
    waiting,
)
from worlds.core.operations import declared_in, operations_of

TOOL_MODULES = (
    authoring,
    editing,
    stocking,
    fighting,
    looking,
    handling,
    speaking,
    remembering,
    trading,
    bargaining,
    waiting,
)
TOOLS = {name.removeprefix(TOOL_PREFIX): tool for name, tool in operations_of({"mcp": TOOL_MODULES}).items()}
# Listed only where the arena is open. They can be called anywhere.
ARENA_TOOLS = [tool.name.removeprefix(TOOL_PREFIX) for tool in declared_in(fighting)]

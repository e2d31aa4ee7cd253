"""Every tool, in the order in which a model is shown them."""

from server.mcp.toolbox import TOOL_PREFIX
from server.mcp.tools import authoring, fighting, handling, looking, speaking, trading, waiting
from worlds.core.operations import operations_of

TOOL_MODULES = (authoring, fighting, looking, handling, speaking, trading, waiting)
TOOLS = {name.removeprefix(TOOL_PREFIX): tool for name, tool in operations_of({"mcp": TOOL_MODULES}).items()}

"""The tools, by subject. Importing a module declares its tools."""

from server.mcp.tools import authoring, fighting, handling, looking, speaking, trading, waiting

__all__ = ["authoring", "fighting", "handling", "looking", "speaking", "trading", "waiting"]

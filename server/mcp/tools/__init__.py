"""The tools, by subject. Importing a module declares its tools, which are listed in that order."""

from server.mcp.tools import looking, waiting, speaking, handling, trading, authoring  # noqa: I001

__all__ = ["authoring", "handling", "looking", "speaking", "trading", "waiting"]

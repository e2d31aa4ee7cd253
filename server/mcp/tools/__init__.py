"""The tools, by subject. `server/mcp/registry.py` lists them."""

"""The Model Context Protocol endpoint, whose tools let a model play an NPC."""

"""The shapes that other tools give their items. Each is told by its structure and read on its own terms."""

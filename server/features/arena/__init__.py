"""The parts of the arena that need a token, the database or Redis."""

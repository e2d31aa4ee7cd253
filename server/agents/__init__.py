"""AI agents: their tokens."""

"""World archives, and backups of a whole SQLite server."""

"""The journal as a GM reads it, and rollback."""

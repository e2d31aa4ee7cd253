"""The journal as a GM reads it."""

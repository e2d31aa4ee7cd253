"""Reads the files that a GM brings from other tools, and writes lists as CSV."""

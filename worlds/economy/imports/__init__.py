"""Brings characters and roll tables into a world, once they have been read from their files."""

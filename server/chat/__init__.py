"""Reads chat messages, which live only in the database."""

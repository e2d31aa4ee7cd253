"""Runs commands: worlds in memory, group commit, receipts and deadlines."""

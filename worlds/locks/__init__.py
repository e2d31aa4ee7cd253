"""Locks and freezes."""

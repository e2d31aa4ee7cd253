"""`worldkeep check`. A package of the server adds checks of its own in an `audit.py`."""

"""What can be done with items. One function, in `moving.py`, moves them all."""

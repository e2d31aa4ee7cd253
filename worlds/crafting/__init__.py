"""Reservations, which set ingredients aside until a craft ends."""

"""Sounds that a GM plays on the screens of those who should hear them."""

"""Gifts, sales and swaps between two characters in one place."""

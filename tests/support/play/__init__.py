"""Seeded random play against the rules, the fan-out and the stored form, with no server in between.

A subject joins by adding a module here that uses `@move`, and `@opening` and `@invariant` if it needs them.
"""

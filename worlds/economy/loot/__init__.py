"""Treasure: heaps of coins, bodies, copies, loot tables and identification."""

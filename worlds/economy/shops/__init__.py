"""Shops that an NPC keeps: their stock, their prices and the deals made there."""

"""Reads a character from Foundry VTT, D&D Beyond or Pathbuilder."""

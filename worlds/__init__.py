"""The rules of the game: entities, commands and who sees what. No I/O, clock or randomness."""

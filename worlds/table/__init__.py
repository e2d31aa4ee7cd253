"""The game at the table: places, characters, groups, items, locks and sounds, and who is a member."""

"""A catalogue, loot tables, kits and stock lists, for a world that starts with no file."""

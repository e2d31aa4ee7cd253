"""Programs that a GM lets into a world, with the knowledge and powers of some NPCs."""

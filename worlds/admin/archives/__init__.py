"""A world carried to another server: its entities under new ids, and the command that founds it."""

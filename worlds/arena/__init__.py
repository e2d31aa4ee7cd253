"""A skirmish on a grid between a world's characters, which pays into their wallets."""

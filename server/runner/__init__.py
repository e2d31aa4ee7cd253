"""Lets a language model play NPCs, inside the server or from elsewhere."""

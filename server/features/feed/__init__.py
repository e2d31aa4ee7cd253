"""What a member was told, read back from the journal."""

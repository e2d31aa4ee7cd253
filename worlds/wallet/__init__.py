"""Money and stamps."""

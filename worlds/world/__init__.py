"""The world itself: its name, date and settings."""

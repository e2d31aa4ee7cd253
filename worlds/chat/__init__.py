"""Chat and dice."""

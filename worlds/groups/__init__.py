"""Groups of characters, such as a party."""

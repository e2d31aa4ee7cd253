"""What every subject builds on. Nothing here knows a rule of any one subject."""

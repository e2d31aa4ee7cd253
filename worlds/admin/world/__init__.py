"""The world as a whole: its name, date, settings, locks and snapshot."""

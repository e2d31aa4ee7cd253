"""Where a GM wants the events of a world posted."""

"""Reads a GM's item list, as a spreadsheet or JSON, into the fields of item definitions."""

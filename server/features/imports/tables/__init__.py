"""Reads roll tables from Foundry VTT, spreadsheets and Markdown."""

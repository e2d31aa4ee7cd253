"""The routes that sign people in and out."""

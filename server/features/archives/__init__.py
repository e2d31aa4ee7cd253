"""Exporting a world to an archive, and importing one."""

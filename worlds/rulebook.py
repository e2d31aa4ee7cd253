"""Importing this loads every subject. Use these registries from here to be sure that they are whole."""

from worlds.core.discovery import import_from_subpackages
from worlds.core.entities import KINDS
from worlds.core.events import EVENT_TYPES
from worlds.core.operations import OPERATIONS

__all__ = ["EVENT_TYPES", "KINDS", "OPERATIONS"]

import_from_subpackages("worlds")

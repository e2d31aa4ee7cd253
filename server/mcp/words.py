"""An item's metadata as a reader would say it, for lists that were imported with nested values."""

from typing import Any

_MACHINERY = frozenset({"index", "key", "slug", "url", "permalink"})


def in_words(metadata: dict[str, Any]) -> dict[str, Any]:
    """Plain values stay, nested ones become text, and another site's own references are left out."""
    said = {
        name: _words(value) if isinstance(value, dict | list) else value
        for name, value in metadata.items()
        if not (isinstance(value, str) and value.startswith("/api/")) and not name.startswith("document__")
    }
    if str(metadata.get("url")).startswith(
        "/api/"
    ):  # The SRD's bundle, which would pass for the stack's size.
        said.pop("quantity", None)
    return {name: value for name, value in said.items() if value != ""}


def _words(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(filter(None, map(_words, value)))
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, dict):
        return "" if value is None else str(value)
    # Only beside a name is a key or an address a mere reference.
    parts = {
        name: _words(each) for name, each in value.items() if "name" not in value or name not in _MACHINERY
    }
    if parts.keys() == {"name"}:
        return parts["name"]
    if parts.keys() == {"damage_dice", "damage_type"}:
        return f"{parts['damage_dice']} {parts['damage_type'].lower()}"
    if parts.keys() == {"quantity", "unit"}:
        return f"{parts['quantity']} {parts['unit']}"
    if parts.keys() == {"quantity", "item"}:
        return parts["item"] if parts["quantity"] == "1" else f"{parts['quantity']} \xd7 {parts['item']}"
    return ", ".join(f"{name.replace('_', ' ')} {text}" for name, text in parts.items() if text)

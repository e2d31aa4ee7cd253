"""The `worldkeep` command. Each package of the server adds its subcommands in a `cli.py`."""

import gc

from server.cli.group import main as _group
from worlds.core.discovery import import_from_subpackages


def main() -> None:
    # At the default threshold, fruitless collections are a quarter of the time that importing takes.
    gc.set_threshold(50_000)
    import_from_subpackages("server", only="cli")
    _group(prog_name="worldkeep")

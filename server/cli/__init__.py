"""The `worldkeep` command. Each package of the server adds its subcommands in a `cli.py`."""

from server.cli.group import main as _group
from worlds.core.discovery import import_from_subpackages


def main() -> None:
    import_from_subpackages("server", only="cli")
    _group(prog_name="worldkeep")

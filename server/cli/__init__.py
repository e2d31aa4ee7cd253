"""The `worldkeep` command, and the start-up of a node."""

import gc
import io
import sys


def main() -> None:
    # At the default threshold, fruitless collections are a quarter of the time that importing takes.
    gc.set_threshold(50_000)
    # Redirected output on Windows has a legacy code page, which lacks most letters that a name may hold.
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors in ("strict", "surrogateescape"):
        sys.stdout.reconfigure(errors="backslashreplace")
    from server.cli import group

    group.main(prog_name="worldkeep")

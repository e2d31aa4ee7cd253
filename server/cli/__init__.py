"""The `worldkeep` command, and the start-up of a node."""

import gc


def main() -> None:
    # At the default threshold, fruitless collections are a quarter of the time that importing takes.
    gc.set_threshold(50_000)
    from server.cli import group

    group.main(prog_name="worldkeep")

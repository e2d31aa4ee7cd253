"""Shows in a terminal that a long command is at work. A file or a pipe gets nothing."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from server.storage.progress import Progress, unreported

REDRAW_SECONDS = 0.25


@contextmanager
def progress(label: str, fraction: Callable[[], float] | None = None) -> Iterator[Progress]:
    """One line, which is wiped at the end. Work that cannot report may give a `fraction` to poll."""
    if not sys.stderr.isatty():
        yield unreported
        return
    started, finished = time.monotonic(), threading.Event()
    reported: float | None = None

    def report(done: int, total: int) -> None:
        nonlocal reported
        reported = done / max(total, 1)

    def draw() -> None:
        line = ""
        while True:
            share = fraction() if fraction else reported
            percent = "" if share is None else f" {min(share, 1):.0%}"
            line = f"{label}...{percent} ({time.monotonic() - started:.0f} s)".ljust(len(line))
            # The cursor goes back to the start, so that other output writes over the line.
            print(line, end="\r", file=sys.stderr, flush=True)
            if finished.wait(REDRAW_SECONDS):
                print(" " * len(line), end="\r", file=sys.stderr, flush=True)
                return

    # On a thread, as much of the work never lets the event loop run.
    drawing = threading.Thread(target=draw, daemon=True)
    drawing.start()
    try:
        yield report
    finally:
        finished.set()
        drawing.join()


def size_text(size: float) -> str:
    for unit in ("KiB", "MiB", "GiB"):
        size /= 1024
        if size < 1024 or unit == "GiB":
            break
    return f"{size:,.1f} {unit}"

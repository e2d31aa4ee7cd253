"""The files that the operator's commands write."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from server.settings import StartupError


@contextmanager
def written_whole(target: Path, *, overwrite: bool, database: Path | None) -> Iterator[Path]:
    """A scratch file that only its owner can read. It becomes `target` once it is whole and on disk."""
    own_files = [Path(f"{database.resolve()}{end}") for end in ("", "-wal", "-shm")] if database else []
    if target.resolve() in own_files:
        raise StartupError(f"{target} is the server's own database. Choose another file.")
    try:
        if target.exists() and not target.is_file():
            raise StartupError(f"{target} is not an ordinary file. Choose another.")
        if target.exists() and not overwrite:
            raise StartupError(f"{target} exists already. Add --force to replace it.")
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".worldkeep-") as folder:
            scratch = Path(folder, "unfinished")
            scratch.touch(0o600)
            yield scratch
            _sync(scratch)
            scratch.replace(target)
        if os.name == "posix":
            _sync(target.parent)
    except OSError as failure:
        raise StartupError(f"Cannot write {target}: {failure.strerror}.") from None


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY if path.is_dir() else os.O_RDWR)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)

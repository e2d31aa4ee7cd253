"""`worldkeep serve --backup-to`."""

import asyncio
import os
import shutil
import subprocess
import sys
import tempfile
from datetime import UTC, date, datetime
from pathlib import Path

import structlog

from server.settings import Settings, StartupError
from server.storage.database import Database

COPIES_KEPT = 7
CHECK_SECONDS = 600
_COPIES = "worldkeep-[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9].db"

log = structlog.get_logger()


class DailyBackups:
    """Keeps a copy for each of the last days on which the server ran. An old one goes only for a new one."""

    def __init__(self, settings: Settings, folder: Path) -> None:
        if Database(settings.database_url).is_shared:
            raise StartupError("--backup-to copies SQLite databases only. Back up PostgreSQL with pg_dump.")
        self._url = settings.database_url
        self._folder = folder
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError as failure:
            raise StartupError(f"--backup-to: cannot write to {folder}: {failure.strerror}.") from None

    async def back_up(self, day: date | None = None) -> None:
        """Does nothing if that day, by default today in UTC, has its copy."""
        target = self._folder / f"worldkeep-{day or datetime.now(UTC).date()}.db"
        if await asyncio.to_thread(target.exists):
            return
        scratch = self._folder / ".unfinished" / target.name
        await asyncio.to_thread(shutil.rmtree, scratch.parent, ignore_errors=True)
        await asyncio.to_thread(scratch.parent.mkdir)
        # In a process, which unlike a thread can be ended when the server must stop.
        command = [
            sys.executable,
            "-P",
            "-m",
            "server",
            "backup",
            "--database",
            self._url,
            "--",
            str(scratch),
        ]
        with _start(command) as copying:
            try:
                _, complaint = await asyncio.to_thread(copying.communicate)
            finally:
                copying.kill()
        if copying.returncode:
            log.error("backup_failed", cause=complaint.decode(errors="replace").strip())
        else:
            await asyncio.to_thread(self._keep, scratch, target)
            log.info("backed_up", file=str(target))
        await asyncio.to_thread(shutil.rmtree, scratch.parent, ignore_errors=True)

    def _keep(self, scratch: Path, target: Path) -> None:
        scratch.replace(target)
        others = sorted(each for each in self._folder.glob(_COPIES) if each != target)
        for old in others[: -(COPIES_KEPT - 1)]:
            old.unlink()


def _start(command: list[str]) -> subprocess.Popen[bytes]:
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    return subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)

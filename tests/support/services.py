"""A real PostgreSQL and a real Redis, each private to its test run."""

import os
import secrets
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest

from tests.support.processes import Process, free_port


def require_program(name):
    """The program's path. Skips the test, with the reason, where it is not installed."""
    off_path = [*sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True), "/usr/sbin"]
    found = shutil.which(name) or shutil.which(name, path=os.pathsep.join(map(str, off_path)))
    if found is None:
        pytest.skip(f"{name} is not installed")
    return Path(found)


class Service(Process):
    """Keeps its files in a folder that is removed on close."""

    def __init__(self, folder, command, port, **popen_options):
        self.folder = folder
        super().__init__(command, port, folder / "log", cwd=folder, **popen_options)

    def close(self):
        super().close()
        shutil.rmtree(self.folder, ignore_errors=True)


class Postgres(Service):
    """Unless `durable`, it skips disk syncs: that loses nothing when a process dies, only the machine."""

    stop_signal = signal.SIGINT  # SIGTERM would wait for the clients to leave.

    def __init__(self, durable=False):
        self.programs = require_program("initdb").resolve().parent
        # pytest's own temporary folders are closed to the user that PostgreSQL may have to run as.
        folder = Path(tempfile.mkdtemp(prefix="worldkeep-postgres-"))
        identity = {}
        if os.geteuid() == 0:
            import pwd  # Windows has none, and must be able to import this file.

            nobody = pwd.getpwnam("nobody")
            os.chown(folder, nobody.pw_uid, nobody.pw_gid)
            identity = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        initdb = [self.programs / "initdb", "-Ddata", "-Uworldkeep", "-Atrust", "-EUTF8", "--no-locale", "-N"]
        subprocess.run(initdb, cwd=folder, check=True, stdout=subprocess.DEVNULL, **identity)
        port = free_port()
        command = [self.programs / "postgres", "-Ddata", "-h127.0.0.1", f"-p{port}", "-k", "", "-N200"]
        super().__init__(folder, command if durable else [*command, "-F"], port, **identity)

    def is_ready(self):
        return super().is_ready() and self._run("pg_isready", "-dpostgres").returncode == 0

    def kill(self):
        """Ends it and its workers with no checkpoint, so that the next start is a crash recovery."""
        return self._end(signal.SIGQUIT)

    def new_database(self):
        """The URL of a new, empty database."""
        name = f"test_{secrets.token_hex(6)}"
        result = self._run("createdb", name)
        assert result.returncode == 0, result.stderr
        return f"postgresql://worldkeep@127.0.0.1:{self.port}/{name}"

    def _run(self, program, *arguments):
        command = [self.programs / program, "-h127.0.0.1", f"-p{self.port}", "-Uworldkeep", *arguments]
        return subprocess.run(command, capture_output=True, text=True)


class Redis(Service):
    """Stores nothing on disk, so a restart empties it."""

    def __init__(self):
        program, port = require_program("redis-server"), free_port()
        folder = Path(tempfile.mkdtemp(prefix="worldkeep-redis-"))
        super().__init__(folder, [program, "--bind", "127.0.0.1", "--port", port, "--save", ""], port)
        self.url = f"redis://127.0.0.1:{port}"

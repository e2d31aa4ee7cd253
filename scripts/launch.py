"""What scripts/setup, scripts/run and scripts/test do, on every system. It imports nothing installed."""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[1]
WINDOWS = sys.platform == "win32"
# Everything that installing reads: the pins, and the sources of the browser client that it bundles.
INSTALLED_FROM = (
    "pyproject.toml",
    "constraints.txt",
    "hatch_build.py",
    "clients/web",
    "clients/typescript/src",
)
# The programs that some tests need, by the Debian package that has them.
TEST_PROGRAMS = {
    "postgresql": ("initdb",),
    "redis-server": ("redis-server",),
    "chromium": ("chromium", "chromium-browser"),
    "curl": ("curl",),
    "nginx": ("nginx",),
}


def setup(arguments: Sequence[str]) -> None:
    """Installs Worldkeep into .venv, unless that is current. --dev adds what the tests and checks need."""
    if list(arguments) not in ([], ["--dev"]):
        print("Usage: scripts/setup [--dev]", file=sys.stderr)
        sys.exit(2)
    venv, python, current = ROOT / ".venv", venv_python(), fingerprint()
    stamps = [venv / "installed", *([venv / "installed-dev"] if arguments else [])]
    if stamps[-1].is_file() and stamps[-1].read_text("ascii").strip() == current and works(python, "-c", ""):
        return
    # pip's own script fails in an environment that was moved or whose Python is gone.
    if not works(python.with_stem("pip"), "--version"):
        must("Making .venv", sys.executable, "-m", "venv", "--clear", venv)
    print("Installing Worldkeep into .venv. The first time takes a minute or two.", file=sys.stderr)
    pip = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--constraint=constraints.txt")
    must("Installing", python, *pip, "--editable", ".[dev]" if arguments else ".")
    for stamp in stamps:
        stamp.write_text(current, "ascii")


def run(arguments: Sequence[str]) -> NoReturn:
    """Serves the demo, or with --no-demo only what the data folder holds."""
    setup([])
    os.environ["WORLDKEEP_DATA"] = os.environ.get("WORLDKEEP_DATA") or str(ROOT / "data")
    demo = [] if "--no-demo" in arguments else ["--demo"]
    flags = [argument for argument in arguments if argument != "--no-demo"]
    become(venv_python().with_stem("worldkeep"), "serve", *demo, *flags)


def test(arguments: Sequence[str]) -> NoReturn:
    setup(["--dev"])
    os.chdir(ROOT)
    if WINDOWS:
        os.environ["PYTHONUTF8"] = "1"
        if "--quick" not in arguments:
            print("Tests that start servers need POSIX signals, so this runs --quick.", file=sys.stderr)
            arguments = ["--quick", *arguments]
    quick = "--quick" in arguments
    if not quick:
        install_test_programs()
        # The tests start many servers, each of which would otherwise compile the project anew.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    # Three workers keep two cores busy, as each often waits for a server or a timeout.
    workers = "2" if quick else "3"
    become(venv_python(), "-m", "pytest", "--numprocesses", workers, "--dist", "worksteal", *arguments)


def venv_python() -> Path:
    return ROOT / (".venv/Scripts/python.exe" if WINDOWS else ".venv/bin/python")


def fingerprint() -> str:
    """Changes with anything that installing reads, and when the clone is moved."""
    digest = hashlib.sha256(os.fsencode(ROOT))
    for name in INSTALLED_FROM:
        for file in files_in(ROOT / name):
            digest.update(os.fsencode(file) + hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()


def files_in(path: Path) -> Iterator[Path]:
    if path.name in ("node_modules", "package-lock.json"):
        return
    if path.is_dir():
        for child in sorted(path.iterdir()):
            yield from files_in(child)
    elif path.is_file():
        yield path


def install_test_programs() -> None:
    missing = [package for package, programs in TEST_PROGRAMS.items() if not any(map(found, programs))]
    if missing:
        print("Some tests need:", *missing, file=sys.stderr)
        if not install_debian_packages(missing):
            print("They could not be installed, so those tests will be skipped.", file=sys.stderr)
    # With this the browser tests take far less time. They also run without it.
    if not found("chromium-headless-shell"):
        install_debian_packages(["chromium-headless-shell"])


def found(program: str) -> bool:
    folders = [*os.get_exec_path(), "/usr/sbin", *map(str, Path("/usr/lib/postgresql").glob("*/bin"))]
    return shutil.which(program, path=os.pathsep.join(folders)) is not None


def install_debian_packages(packages: Sequence[str]) -> bool:
    if sys.platform != "linux":
        return False
    if not found("apt-get"):
        return False
    # Never stop to ask for a password.
    apt = [*([] if os.geteuid() == 0 else ["sudo", "-n"]), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get"]
    return works(*apt, "update") and works(*apt, "install", "-y", "--no-install-recommends", *packages)


def works(*command: str | Path) -> bool:
    try:
        return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True).returncode == 0
    except OSError:
        return False


def must(step: str, *command: str | Path) -> None:
    if subprocess.run(command, cwd=ROOT).returncode != 0:
        sys.exit(f"{step} failed. The lines above say why; mend that and run this again.")


def become(program: Path, *arguments: str) -> NoReturn:
    """Ends with the program's status, and leaves Ctrl+C to it."""
    if not WINDOWS:
        os.execv(program, [str(program), *arguments])
    # Windows has no exec. Its console sends Ctrl+C to both processes, and the server needs time to finish.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.run([program, *arguments]).returncode)


if __name__ == "__main__":
    try:
        {"setup": setup, "run": run, "test": test}[sys.argv[1]](sys.argv[2:])
    except KeyboardInterrupt:
        sys.exit(130)

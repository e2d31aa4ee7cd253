"""A py-spy profile of a server under load."""

import shutil
import signal
import subprocess
import sysconfig
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.machine import LOAD_CORE, pinned
from benchmarks.options import BenchmarkError


@contextmanager
def profiled(pid: int, stem: Path) -> Iterator[None]:
    """Writes `stem`.stacks (collapsed, as speedscope opens them) and `stem`.txt (the busiest functions)."""
    program = shutil.which("py-spy", path=sysconfig.get_path("scripts")) or "py-spy"
    stacks = stem.with_suffix(".stacks")
    stacks.unlink(missing_ok=True)
    sampling = ["--rate=250", "--nonblocking", "--function", "--format=raw"]
    with pinned(LOAD_CORE):
        command = [program, "record", *sampling, f"--pid={pid}", f"--output={stacks}"]
        spy = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    try:
        yield
    finally:
        spy.send_signal(signal.SIGINT)
        _, complaint = spy.communicate(timeout=60)
    if not stacks.exists():
        raise BenchmarkError(f"py-spy recorded nothing: {complaint}")
    stem.with_suffix(".txt").write_text(busiest_functions(stacks.read_text()))


def busiest_functions(collapsed: str) -> str:
    own: Counter[str] = Counter()
    inclusive: Counter[str] = Counter()
    for line in collapsed.splitlines():
        stack, _, samples = line.rpartition(" ")
        frames = stack.split(";")
        own[frames[-1]] += int(samples)
        inclusive.update(dict.fromkeys(frames, int(samples)))
    lines = [f"{own.total()} samples, of all running threads"]
    for title, counts in (("In the function itself", own), ("With what it calls", inclusive)):
        lines += ["", title, *(f"{n / own.total():6.1%}  {frame}" for frame, n in counts.most_common(50))]
    return "\n".join(lines) + "\n"

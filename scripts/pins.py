"""Moves constraints.txt to the newest versions that have wheels, system by system. Run the tests afterwards.

A package without a wheel needs a compiler, which a GM's machine does not have.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[1]
CONSTRAINTS = ROOT / "constraints.txt"
HEADING = (
    "# The versions that the tests pass with, and those for other systems. scripts/pin writes this file."
)
PYTHONS = ("3.11", "3.14")
# Each with its sys_platform and platform_machine. The first one's versions hold wherever no other's do.
SYSTEMS = {
    "x86_64-manylinux_2_31": ("linux", "x86_64"),
    "aarch64-manylinux_2_31": ("linux", "aarch64"),
    "aarch64-apple-darwin": ("darwin", "arm64"),
    "x86_64-apple-darwin": ("darwin", "x86_64"),
    "x86_64-pc-windows-msvc": ("win32", "AMD64"),
}

Versions = dict[str, str]


class NoWheels(Exception):
    """No set of wheels satisfies the project on some system."""


def resolve(system: str, python: str, pins: Versions, *, binding: bool) -> Versions:
    """Every package that the project needs there. Pins that are not binding are kept where they can be."""
    with tempfile.TemporaryDirectory() as folder:
        given, answer = Path(folder, "given.txt"), Path(folder, "answer.txt")
        lines = "".join(f"{name}=={version}\n" for name, version in pins.items())
        given.write_text(lines if binding else "")
        answer.write_text(lines)
        command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--all-extras", "--quiet"]
        command += ["--only-binary=:all:", f"--python-platform={system}", f"--python-version={python}"]
        command += [f"--python={sys.executable}", "--constraint", str(given), "--output-file", str(answer)]
        done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
        if done.returncode != 0:
            raise NoWheels(f"{system}, Python {python}: {done.stderr.strip()}")
        return dict(re.findall(r"^([\w.-]+)==(\S+)", answer.read_text(), re.MULTILINE))


def pins_for(system: str, constraints: str) -> Versions:
    """The pins that pip obeys on that system."""
    environment = dict(zip(("sys_platform", "platform_machine"), SYSTEMS[system], strict=True))
    pins = [Requirement(line) for line in constraints.splitlines() if line and not line.startswith("#")]
    return {
        canonicalize_name(pin.name): str(pin.specifier).removeprefix("==")
        for pin in pins
        if pin.marker is None or pin.marker.evaluate(environment)
    }


def as_constraints(resolved: dict[str, Versions]) -> str:
    lines = [HEADING]
    for name in sorted({name for versions in resolved.values() for name in versions}):
        versions = {system: each[name] for system, each in resolved.items() if name in each}
        usual = next(iter(versions.values()))
        apart = {SYSTEMS[system]: version for system, version in versions.items() if version != usual}
        elsewhere = " and ".join(
            f"(sys_platform != {os!r} or platform_machine != {cpu!r})" for os, cpu in apart
        )
        lines.append(f"{name}=={usual}; {elsewhere}" if apart else f"{name}=={usual}")
        for (os, cpu), version in apart.items():
            lines.append(f"{name}=={version}; sys_platform == {os!r} and platform_machine == {cpu!r}")
    return "\n".join(lines) + "\n"


def rewrite(kept: str) -> None:
    resolved: dict[str, Versions] = {}
    for system in SYSTEMS:
        usual = next(iter(resolved.values()), {})
        versions = pins_for(system, kept) | usual
        for python in PYTHONS:
            versions |= resolve(system, python, versions, binding=False)
        needed = [resolve(system, python, versions, binding=True) for python in PYTHONS]
        resolved[system] = {name: version for each in needed for name, version in each.items()}
    CONSTRAINTS.write_text(as_constraints(resolved), newline="\n")


def problem_on(system: str, python: str) -> str:
    pins = pins_for(system, CONSTRAINTS.read_text())
    try:
        loose = resolve(system, python, pins, binding=True).keys() - pins.keys()
    except NoWheels as failure:
        return str(failure)
    return f"{system}, Python {python}: no pin for {', '.join(sorted(loose))}" if loose else ""


def check() -> None:
    with ThreadPoolExecutor(4) as pool:
        problems = list(filter(None, pool.map(lambda pair: problem_on(*pair), product(SYSTEMS, PYTHONS))))
    if problems:
        sys.exit("\n".join([*problems, "Run scripts/pin --keep and commit the result."]))
    print(
        f"Every package has a pin and a wheel on {len(SYSTEMS)} systems, for Python {' and '.join(PYTHONS)}."
    )


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/pin", description=__doc__)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--keep", action="store_true", help="change only the pins that are missing or fail")
    mode.add_argument("--check", action="store_true", help="write nothing; fail if a pin or wheel is missing")
    options = parser.parse_args()
    try:
        if options.check:
            check()
        else:
            rewrite(CONSTRAINTS.read_text() if options.keep else "")
    except NoWheels as failure:
        sys.exit(str(failure))


if __name__ == "__main__":
    main()

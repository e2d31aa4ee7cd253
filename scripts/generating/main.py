"""What scripts/generate-types writes, and with --check compares."""

import difflib
import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from server.api.openapi import ERROR_CODES
from tests.releases.describing import current

from . import python_client
from .error_codes import error_codes

ROOT = Path(__file__).resolve().parents[2]


def generated() -> Iterator[tuple[Path, str]]:
    """Each file with its text. The codes come first, because the OpenAPI document reads their file."""
    yield ERROR_CODES, "".join(f"{code}\n" for code in error_codes(ROOT))
    documents = {name: current(f"{name}.json") for name in ("openapi", "asyncapi")}
    typescript = ROOT / "clients/typescript"
    command = ["node", str(typescript / "generator/generate.mjs")]
    schema = subprocess.check_output(command, input=json.dumps(documents), encoding="utf-8")
    yield typescript / "src/schema.ts", schema
    package = ROOT / "clients/python/worldkeep_client"
    yield package / "models.py", python_client.models(**documents)
    yield package / "operations.py", python_client.operations(documents["openapi"])


def main(check: bool) -> None:
    for path, text in generated():
        if not check:
            path.write_text(text, "utf-8", newline="\n")
        elif (old := path.read_text("utf-8")) != text:
            sys.stdout.writelines(difflib.unified_diff(old.splitlines(True), text.splitlines(True)))
            sys.exit(f"{path.relative_to(ROOT)} is stale. Run scripts/generate-types and commit the result.")


if __name__ == "__main__":
    main(check="--check" in sys.argv)

import re

from server.cli.serve import serve
from tests.support.processes import ROOT

ROW = re.compile(r"^\| `(--[\w-]+)` \| *(.*?) *\|", re.MULTILINE)


def as_in_the_manual(default):
    if type(default) in (int, float):
        return f"{default:,}" if default >= 10_000 else str(default)
    return f"`{default}`" if default else ""


def test_the_manual_has_every_flag_with_its_default():
    documented = dict(ROW.findall((ROOT / "docs" / "operating" / "settings.md").read_text()))
    assert documented == {option.opts[0]: as_in_the_manual(option.default) for option in serve.params}

import re

from tests.support.other_systems import NEWER_SQL
from tests.support.processes import ROOT

NEWER_CALLS = re.compile(
    r"\.(returning|return_defaults|is_distinct_from|is_not_distinct_from)\(|\bop\.drop_column\("
)


def test_no_source_writes_sql_that_an_old_sqlite_lacks():
    sources = [path for folder in ("server", "migrations") for path in (ROOT / folder).rglob("*.py")]
    assert len(sources) > 100
    assert [
        (path.name, found[0])
        for path in sources
        if not path.name.startswith("postgres_")
        for pattern in (NEWER_SQL, NEWER_CALLS)
        if (found := pattern.search(path.read_text(encoding="utf-8")))
    ] == []

import sqlite3
from contextlib import closing

import pytest

from server.storage.sqlite_statements import MANY_ROWS, run
from server.storage.writes import Insert

COLUMNS = {
    "always the same": lambda number, last: "world",
    "always null": lambda number, last: None,
    "the same at both ends": lambda number, last: b"end" if number in (0, last) else b"middle",
    "null but once": lambda number, last: 5 if number == 1 else None,
    "all different": lambda number, last: str(number),
}


@pytest.mark.parametrize("count", [1, MANY_ROWS - 1, MANY_ROWS, 3 * MANY_ROWS + 5])
@pytest.mark.parametrize("value", COLUMNS.values(), ids=COLUMNS)
def test_rows_are_stored_as_given_whichever_columns_vary(value, count):
    rows = [(value(number, count - 1), number, "new") for number in range(count)]
    tail = "ON CONFLICT (id) DO UPDATE SET a = excluded.a, b = excluded.b"
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.execute("CREATE TABLE things (a, id PRIMARY KEY, b)")
        connection.execute("INSERT INTO things VALUES ('old', 0, 'old')")
        run(connection.execute, [Insert("things", ("a", "id", "b"), rows, tail)])
        assert connection.execute("SELECT * FROM things ORDER BY id").fetchall() == rows

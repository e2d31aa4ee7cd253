"""A page of history reads only its own rows. WORLDKEEP_HISTORY_ENTRIES sets the size of the journal."""

import json
import os

from sqlalchemy import select

from server.features.history.search import newest_mentions, numbered
from server.settings import Settings
from server.storage.migrating import open_database
from server.storage.schema import journal

ENTRIES = int(os.environ.get("WORLDKEEP_HISTORY_ENTRIES", 20_000))
PAGE = 101
COUNTING = f"WITH RECURSIVE up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < {ENTRIES})"
FILLING = (
    f"{COUNTING} INSERT INTO journal SELECT 'w', n, n, true, '' FROM up",
    f"{COUNTING} INSERT INTO mentions (world_id, subject, seq) SELECT 'w', 'item', n FROM up",
    f"{COUNTING} INSERT INTO mentions (world_id, subject, seq) SELECT 'w', 'w' || n % 100, n FROM up",
    "INSERT INTO mentions (world_id, subject, seq) VALUES ('w', 'place', 1)",
    "ANALYZE",
)
QUERIES = [
    *(newest_mentions("w", subject, 0, ENTRIES // 2, PAGE) for subject in ("item", "place", "w7", "none")),
    numbered("w", list(range(1, ENTRIES, ENTRIES // PAGE))),
    select(journal.c.at).filter_by(world_id="w", seq=ENTRIES // 2),
]


def steps(plan):
    yield plan
    for inner in plan.get("Plans", ()):
        yield from steps(inner)


async def test_no_query_of_history_scans_or_sorts_the_journal(tmp_path, database):
    async with open_database(Settings(data=str(tmp_path), database=database).database_url) as stored:
        async with stored.write() as connection:
            for statement in FILLING:
                await connection.exec_driver_sql(statement)
        async with stored.read() as connection:
            for query in QUERIES:
                sql = query.compile(connection, compile_kwargs={"literal_binds": True})
                if stored.is_shared:
                    explained = await connection.exec_driver_sql(f"EXPLAIN (ANALYZE, FORMAT JSON) {sql}")
                    plan = explained.scalar()
                    for step in steps((json.loads(plan) if isinstance(plan, str) else plan)[0]["Plan"]):
                        assert step["Actual Rows"] + step.get("Rows Removed by Filter", 0) <= 2 * PAGE, plan
                else:
                    (step,) = await connection.exec_driver_sql(f"EXPLAIN QUERY PLAN {sql}")
                    assert step.detail.startswith("SEARCH"), step
                    assert "seq" in step.detail, step

"""Receipts know their world, large commits have a backlog, and each run of a server has a name."""

import re

import sqlalchemy as sa
from alembic import op

from migrations.columns import KEY, ROW_NUMBER

revision = "0009"
down_revision = "0008"

ROWS_PER_STEP = 2_000
# Every id begins with its world's twelve characters.
_WORLDS_NAMED = re.compile(rb'(?:"|_)ids?":\[?"([0-9A-Za-z]{12})').findall


def upgrade() -> None:
    op.create_table(
        "backlog",
        sa.Column("number", ROW_NUMBER, primary_key=True, autoincrement=True),
        sa.Column("world", KEY, nullable=False),
        sa.Column("is_last", sa.Boolean, nullable=False),
        sa.Column("body", sa.LargeBinary, nullable=False),
    )
    op.create_index("backlog_by_world", "backlog", ["world", "is_last", "number"])
    op.create_table(
        "histories",
        sa.Column("name", KEY, primary_key=True),
        sa.Column("started_at", sa.BigInteger, nullable=False),
        sa.Column("seen_at", sa.BigInteger, nullable=False),
        sa.Column("location", sa.Text, nullable=False),
        sa.Column("restored", sa.Boolean, nullable=False),
    )
    op.add_column("receipts", sa.Column("world_id", KEY))
    _find_the_worlds_of_receipts(op.get_bind())
    op.create_index("ix_receipts_world_id", "receipts", ["world_id"])


def _find_the_worlds_of_receipts(connection: sa.Connection) -> None:
    """Drops those of deleted worlds. One that names no id stays without a world until it expires."""
    known = set(connection.scalars(sa.text("SELECT id FROM worlds")))
    living = set(connection.scalars(sa.text("SELECT w.id FROM worlds w JOIN entities e ON e.id = w.id")))
    page = sa.text(
        f"SELECT number, body FROM receipts WHERE number > :after ORDER BY number LIMIT {ROWS_PER_STEP}"
    )
    after = -1
    while rows := connection.execute(page, {"after": after}).all():
        after, kept, dropped = rows[-1].number, [], []
        for number, body in rows:
            world_id = next((each for each in map(bytes.decode, _WORLDS_NAMED(body)) if each in known), None)
            if world_id in living:
                kept.append({"number": number, "world_id": world_id})
            elif world_id and body != b'{"id":"%b","deleted":true}' % world_id.encode():
                dropped.append({"number": number})
        if kept:
            connection.execute(
                sa.text("UPDATE receipts SET world_id = :world_id WHERE number = :number"), kept
            )
        if dropped:
            connection.execute(sa.text("DELETE FROM receipts WHERE number = :number"), dropped)

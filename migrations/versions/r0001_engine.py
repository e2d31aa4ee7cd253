"""Worlds, their entities, the journal and receipts."""

import sqlalchemy as sa
from alembic import op

from migrations.columns import KEY, ROW_NUMBER

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "worlds",
        sa.Column("id", KEY, primary_key=True),
        sa.Column("seq", sa.BigInteger, nullable=False),
        sa.Column("at", sa.BigInteger, nullable=False),
    )
    op.create_table(
        "entities",
        sa.Column("id", KEY, primary_key=True),
        sa.Column("world_id", KEY, nullable=False),
        sa.Column("kind", KEY, nullable=False),
        sa.Column("created_at", sa.BigInteger, nullable=False),
        sa.Column("resident", sa.Boolean, nullable=False),
        sa.Column("folder", KEY),
        sa.Column("due_at", sa.BigInteger),
        sa.Column("body", sa.LargeBinary, nullable=False),
    )
    op.create_index("entities_by_world", "entities", ["world_id", "resident"])
    for name, columns, needed in (
        ("entities_by_folder", ["kind", "folder", "created_at", "id"], "folder"),
        ("entities_by_deadline", ["due_at"], "due_at"),
    ):
        where = sa.text(f"{needed} IS NOT NULL")
        op.create_index(name, "entities", columns, sqlite_where=where, postgresql_where=where)
    op.create_table(
        "journal",
        sa.Column("world_id", KEY, nullable=False),
        sa.Column("seq", sa.BigInteger, nullable=False),
        sa.Column("at", sa.BigInteger, nullable=False),
        sa.Column("ends_command", sa.Boolean, nullable=False),
        sa.Column("body", sa.LargeBinary, nullable=False),
        sa.PrimaryKeyConstraint("world_id", "seq"),
    )
    op.create_table(
        "mentions",
        sa.Column("world_id", KEY, nullable=False),
        sa.Column("subject", KEY, nullable=False),
        sa.Column("seq", sa.BigInteger, nullable=False),
        sa.PrimaryKeyConstraint("world_id", "subject", "seq"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "receipts",
        sa.Column("number", ROW_NUMBER, primary_key=True, autoincrement=True),
        sa.Column("key", sa.LargeBinary, nullable=False, unique=True),
        sa.Column("fingerprint", sa.LargeBinary, nullable=False),
        sa.Column("at", sa.BigInteger, nullable=False),
        sa.Column("status", sa.Integer, nullable=False),
        sa.Column("body", sa.LargeBinary, nullable=False),
    )

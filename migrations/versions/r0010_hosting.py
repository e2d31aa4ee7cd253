"""What worlds use, where their history begins, the operator's requests, and limits on accounts."""

import sqlalchemy as sa
from alembic import op

from migrations.columns import KEY, ROW_NUMBER

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    numbers = "seq", "journal", "entities", "indexes", "receipts", "pictures", "unmeasured", "measured_at"
    op.create_table(
        "world_usage",
        sa.Column("world_id", KEY, primary_key=True),
        sa.Column("owner_id", KEY, nullable=False),
        *(
            sa.Column(name, sa.BigInteger, nullable=False, server_default="0")
            for name in (*numbers, "rests_until")
        ),
    )
    op.create_table(
        "history_cuts",
        sa.Column("world_id", KEY, primary_key=True),
        *(sa.Column(name, sa.BigInteger, nullable=False) for name in ("seq", "at", "checksum")),
    )
    op.create_table(
        "removals",
        sa.Column("kind", KEY, primary_key=True),
        sa.Column("subject", KEY, primary_key=True),
    )
    op.create_table(
        "registrations",
        sa.Column("number", ROW_NUMBER, primary_key=True, autoincrement=True),
        sa.Column("address", KEY, nullable=False, index=True),
        sa.Column("at", sa.BigInteger, nullable=False, index=True),
    )
    op.add_column("users", sa.Column("disabled_at", sa.BigInteger))

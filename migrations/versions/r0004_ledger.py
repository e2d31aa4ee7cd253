"""The ledger and its daily totals."""

import sqlalchemy as sa
from alembic import op

from migrations.columns import KEY

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.create_table(
        "ledger",
        *(sa.Column(name, KEY, nullable=False) for name in ("world_id", "character_id", "asset")),
        sa.Column("at", sa.BigInteger, nullable=False),
        sa.Column("seq", sa.BigInteger, nullable=False),
        sa.Column("line", sa.Integer, nullable=False),
        sa.Column("readers", sa.SmallInteger, nullable=False),
        sa.Column("section", sa.Text, nullable=False),
        sa.Column("quantity_change", sa.BigInteger, nullable=False),
        *(
            sa.Column(name, sa.Text)
            for name in ("item_id", "name", "item_key", "collection", "quality_level")
        ),
        sa.Column("operation_type", sa.Text, nullable=False),
        sa.Column("operation_id", sa.Text),
        sa.Column("comment", sa.Text),
        sa.PrimaryKeyConstraint("world_id", "character_id", "asset", "at", "seq", "line"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "daily_totals",
        sa.Column("world_id", KEY, nullable=False),
        sa.Column("character_id", KEY, nullable=False),
        sa.Column("reader", sa.SmallInteger, nullable=False),
        sa.Column("through", sa.BigInteger, nullable=False),
        sa.Column("body", sa.LargeBinary, nullable=False),
        sa.PrimaryKeyConstraint("world_id", "character_id", "reader", "through"),
    )

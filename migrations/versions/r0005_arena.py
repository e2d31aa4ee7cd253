"""The rows of the public leaderboard."""

import sqlalchemy as sa
from alembic import op

from migrations.columns import KEY

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "arena_scores",
        *(sa.Column(name, KEY, nullable=False) for name in ("world_id", "standing_id")),
        *(sa.Column(name, sa.BigInteger, nullable=False) for name in ("seq", "score_change")),
        sa.PrimaryKeyConstraint("world_id", "standing_id", "seq"),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "arena_opt_ins",
        sa.Column("world_id", KEY, nullable=False),
        sa.Column("seq", sa.BigInteger, nullable=False),
        sa.Column("change", sa.SmallInteger, nullable=False),
        sa.PrimaryKeyConstraint("world_id", "seq"),
        sqlite_with_rowid=False,
    )

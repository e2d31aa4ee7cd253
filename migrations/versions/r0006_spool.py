"""The spool of commits that a busy SQLite server has yet to file."""

import sqlalchemy as sa
from alembic import op

from migrations.columns import ROW_NUMBER

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "spool",
        sa.Column("number", ROW_NUMBER, primary_key=True, autoincrement=True),
        sa.Column("body", sa.LargeBinary, nullable=False),
    )

"""The tokens that the server's model has used, by day."""

import sqlalchemy as sa
from alembic import op

from migrations.columns import KEY

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.create_table(
        "model_usage",
        sa.Column("day", KEY, primary_key=True),
        sa.Column("tokens", sa.BigInteger, nullable=False),
    )

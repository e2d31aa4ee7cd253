"""How many accounts each invitation has admitted."""

import sqlalchemy as sa
from alembic import op

from migrations.columns import KEY

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    op.create_table(
        "admissions",
        sa.Column("invitation_id", KEY, primary_key=True),
        sa.Column("accounts", sa.BigInteger, nullable=False),
    )

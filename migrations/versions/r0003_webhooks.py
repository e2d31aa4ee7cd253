"""How far each webhook has been delivered."""

import sqlalchemy as sa
from alembic import op

from migrations.columns import KEY

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "webhook_deliveries",
        sa.Column("webhook_id", KEY, primary_key=True),
        sa.Column("world_id", KEY, nullable=False, index=True),
        sa.Column("delivered_seq", sa.BigInteger, nullable=False),
        sa.Column("disabled", sa.Boolean, nullable=False, server_default=sa.false()),
        sa.Column("failures", sa.Integer, nullable=False, server_default="0"),
        sa.Column("failing_since", sa.BigInteger),
        sa.Column("last_error", sa.Text),
        sa.Column("last_attempt_at", sa.BigInteger),
        sa.Column("next_attempt_at", sa.BigInteger),
    )

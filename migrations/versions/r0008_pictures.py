"""Uploaded pictures."""

import sqlalchemy as sa
from alembic import op

from migrations.columns import KEY

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.create_table(
        "pictures",
        *(sa.Column(name, KEY, nullable=False) for name in ("world_id", "id")),
        sa.Column("uploader_id", KEY),
        *(sa.Column(name, sa.BigInteger, nullable=False) for name in ("created_at", "size")),
        *(sa.Column(name, sa.LargeBinary, nullable=False) for name in ("salt", "thumbnail", "body")),
        sa.PrimaryKeyConstraint("world_id", "id"),
    )
    op.create_index("pictures_by_id", "pictures", ["id"])

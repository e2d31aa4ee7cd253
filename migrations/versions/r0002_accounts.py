"""Users, their sign-ins and the signing key."""

import sqlalchemy as sa
from alembic import op

from migrations.columns import KEY, ROW_NUMBER

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "signing_keys",
        sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("private_pem", sa.LargeBinary, nullable=False),
        sa.Column("secret", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "users",
        sa.Column("id", KEY, primary_key=True),
        sa.Column("email", sa.Text),
        sa.Column("display_name", sa.Text, nullable=False),
        sa.Column("avatar_url", sa.Text),
        sa.Column("password_hash", sa.Text),
        sa.Column("link_digest", KEY, unique=True),
        sa.Column("created_at", sa.BigInteger, nullable=False),
    )
    op.create_table(
        "logins",
        sa.Column("method", KEY, primary_key=True),
        sa.Column("name", KEY, primary_key=True),
        sa.Column("user_id", KEY, nullable=False, index=True),
    )
    op.create_table(
        "sign_ins",
        sa.Column("id", KEY, primary_key=True),
        sa.Column("user_id", KEY, nullable=False, index=True),
        sa.Column("expires_at", sa.BigInteger, nullable=False, index=True),
        sa.Column("revoked_at", sa.BigInteger),
    )
    revoked = sa.text("revoked_at IS NOT NULL")
    op.create_index(
        "sign_ins_by_revocation", "sign_ins", ["revoked_at"], sqlite_where=revoked, postgresql_where=revoked
    )
    op.create_table(
        "refresh_tokens",
        sa.Column("digest", KEY, primary_key=True),
        sa.Column("sign_in_id", KEY, nullable=False),
        sa.Column("expires_at", sa.BigInteger, nullable=False, index=True),
        sa.Column("used_at", sa.BigInteger),
    )
    op.create_table(
        "failed_sign_ins",
        sa.Column("number", ROW_NUMBER, primary_key=True, autoincrement=True),
        sa.Column("address", KEY, nullable=False, index=True),
        sa.Column("account", KEY, nullable=False),
        sa.Column("at", sa.BigInteger, nullable=False, index=True),
    )

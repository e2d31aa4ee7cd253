"""The tables of accounts. Times are microseconds since 1970; random secrets are stored as digests."""

from collections.abc import Callable

from sqlalchemy import BigInteger, Column, Index, Integer, LargeBinary, Table, Text, text

from server.storage.schema import Key, RowNumber, metadata

Clock = Callable[[], float]
"""Seconds since 1970."""


def micros(seconds: float) -> int:
    return int(seconds * 1_000_000)


signing_keys = Table(
    "signing_keys",
    metadata,
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("private_pem", LargeBinary, nullable=False),
    Column("secret", LargeBinary, nullable=False),
)

users = Table(
    "users",
    metadata,
    Column("id", Key, primary_key=True),
    Column("email", Text),
    Column("display_name", Text, nullable=False),
    Column("avatar_url", Text),
    Column("password_hash", Text),
    Column("link_digest", Key, unique=True),
    Column("created_at", BigInteger, nullable=False),
)

# The names by which a user is found. Each method has names of its own, so none can claim another's user.
logins = Table(
    "logins",
    metadata,
    Column("method", Key, primary_key=True),
    Column("name", Key, primary_key=True),
    Column("user_id", Key, nullable=False, index=True),
)

sign_ins = Table(
    "sign_ins",
    metadata,
    Column("id", Key, primary_key=True),
    Column("user_id", Key, nullable=False, index=True),
    Column("expires_at", BigInteger, nullable=False, index=True),
    Column("revoked_at", BigInteger),
    Index(
        "sign_ins_by_revocation",
        "revoked_at",
        sqlite_where=text("revoked_at IS NOT NULL"),
        postgresql_where=text("revoked_at IS NOT NULL"),
    ),
)

# A used token is kept, so that a later use of it gives its thief away.
refresh_tokens = Table(
    "refresh_tokens",
    metadata,
    Column("digest", Key, primary_key=True),
    Column("sign_in_id", Key, nullable=False),
    Column("expires_at", BigInteger, nullable=False, index=True),
    Column("used_at", BigInteger),
)

failed_sign_ins = Table(
    "failed_sign_ins",
    metadata,
    Column("number", RowNumber, primary_key=True, autoincrement=True),
    Column("address", Key, nullable=False, index=True),
    Column("account", Key, nullable=False),
    Column("at", BigInteger, nullable=False, index=True),
)

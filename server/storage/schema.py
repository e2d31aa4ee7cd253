"""Every table. Times are microseconds since 1970, bodies are JSON, and random secrets are digests."""

import time

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    PrimaryKeyConstraint,
    SmallInteger,
    Table,
    Text,
    false,
    text,
)

metadata = MetaData()


def stored_now() -> int:
    return time.time_ns() // 1_000


# PostgreSQL would otherwise sort by the locale, and disagree with the cursors made in Python.
Key = Text().with_variant(Text(collation="C"), "postgresql")
RowNumber = BigInteger().with_variant(Integer(), "sqlite")

# A writer locks its world's row. The row outlives the world, so that other nodes learn of its end.
worlds = Table(
    "worlds",
    metadata,
    Column("id", Key, primary_key=True),
    Column("seq", BigInteger, nullable=False),
    Column("at", BigInteger, nullable=False),
)

entities = Table(
    "entities",
    metadata,
    Column("id", Key, primary_key=True),
    Column("world_id", Key, nullable=False),
    Column("kind", Key, nullable=False),
    Column("created_at", BigInteger, nullable=False),
    Column("resident", Boolean, nullable=False),
    Column("folder", Key),
    Column("due_at", BigInteger),
    Column("body", LargeBinary, nullable=False),
    Index("entities_by_world", "world_id", "resident"),
    Index(
        "entities_by_folder",
        *("kind", "folder", "created_at", "id"),
        sqlite_where=text("folder IS NOT NULL"),
        postgresql_where=text("folder IS NOT NULL"),
    ),
    Index(
        "entities_by_deadline",
        "due_at",
        sqlite_where=text("due_at IS NOT NULL"),
        postgresql_where=text("due_at IS NOT NULL"),
    ),
)

# Within a world, `at` never falls as `seq` rises, so a time is found by bisection without an index.
journal = Table(
    "journal",
    metadata,
    Column("world_id", Key, nullable=False),
    Column("seq", BigInteger, nullable=False),
    Column("at", BigInteger, nullable=False),
    Column("ends_command", Boolean, nullable=False),
    Column("body", LargeBinary, nullable=False),
    PrimaryKeyConstraint("world_id", "seq"),
)

# Which entries changed what. A subject is the id of an entity or the name of a kind.
mentions = Table(
    "mentions",
    metadata,
    Column("world_id", Key, nullable=False),
    Column("subject", Key, nullable=False),
    Column("seq", BigInteger, nullable=False),
    PrimaryKeyConstraint("world_id", "subject", "seq"),
    sqlite_with_rowid=False,
)

# `key` is a hash of the world, the caller and the request_id; `fingerprint` is one of the command.
receipts = Table(
    "receipts",
    metadata,
    Column("number", RowNumber, primary_key=True, autoincrement=True),
    Column("key", LargeBinary, nullable=False, unique=True),
    Column("fingerprint", LargeBinary, nullable=False),
    Column("at", BigInteger, nullable=False),
    Column("status", Integer, nullable=False),
    Column("body", LargeBinary, nullable=False),
    # Null for the receipt of a world's deletion, which must outlive it.
    Column("world_id", Key, index=True),
)

# Commits that are on disk but not yet in the other tables: see spool.py. Always empty on PostgreSQL.
spool = Table(
    "spool",
    metadata,
    Column("number", RowNumber, primary_key=True, autoincrement=True),
    Column("body", LargeBinary, nullable=False),
)


# Large commits on their way into the other tables, a piece a row: see spool.py. Always empty on PostgreSQL.
backlog = Table(
    "backlog",
    metadata,
    Column("number", RowNumber, primary_key=True, autoincrement=True),
    Column("world", Key, nullable=False),
    Column("is_last", Boolean, nullable=False),
    Column("body", LargeBinary, nullable=False),
    Index("backlog_by_world", "world", "is_last", "number"),
)

# Each time that a server has run on this database: see histories.py.
histories = Table(
    "histories",
    metadata,
    Column("name", Key, primary_key=True),
    Column("started_at", BigInteger, nullable=False),
    Column("seen_at", BigInteger, nullable=False),
    Column("location", Text, nullable=False),
    Column("restored", Boolean, nullable=False),
)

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
    Column("disabled_at", BigInteger),
)

# The names by which a user is found. Each method has names of its own, so none can claim another's user.
logins = Table(
    "logins",
    metadata,
    Column("method", Key, primary_key=True),
    Column("name", Key, primary_key=True),
    Column("user_id", Key, nullable=False, index=True),
)

# How many accounts an invitation with `max_uses` has admitted. It counts in the transaction that makes one.
admissions = Table(
    "admissions",
    metadata,
    Column("invitation_id", Key, primary_key=True),
    Column("accounts", BigInteger, nullable=False),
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

# Most transfers write a row here, so its key is its only index. Within a world, `at` never falls.
ledger = Table(
    "ledger",
    metadata,
    Column("world_id", Key, nullable=False),
    Column("character_id", Key, nullable=False),
    Column("asset", Key, nullable=False),
    Column("at", BigInteger, nullable=False),
    Column("seq", BigInteger, nullable=False),
    Column("line", Integer, nullable=False),
    Column("readers", SmallInteger, nullable=False),
    Column("section", Text, nullable=False),
    Column("quantity_change", BigInteger, nullable=False),
    Column("item_id", Text),
    Column("name", Text),
    Column("item_key", Text),
    Column("collection", Text),
    Column("quality_level", Text),
    Column("operation_type", Text, nullable=False),
    Column("operation_id", Text),
    Column("comment", Text),
    PrimaryKeyConstraint("world_id", "character_id", "asset", "at", "seq", "line"),
    sqlite_with_rowid=False,
)

# The sums of a character's rows in one reading, up to and including the time `through`.
daily_totals = Table(
    "daily_totals",
    metadata,
    Column("world_id", Key, nullable=False),
    Column("character_id", Key, nullable=False),
    Column("reader", SmallInteger, nullable=False),
    Column("through", BigInteger, nullable=False),
    Column("body", LargeBinary, nullable=False),
    PrimaryKeyConstraint("world_id", "character_id", "reader", "through"),
)

# The public leaderboard sums these two. Rows are only ever added: a rollback adds their opposites.
arena_scores = Table(
    "arena_scores",
    metadata,
    Column("world_id", Key, nullable=False),
    Column("standing_id", Key, nullable=False),
    Column("seq", BigInteger, nullable=False),
    Column("score_change", BigInteger, nullable=False),
    PrimaryKeyConstraint("world_id", "standing_id", "seq"),
    sqlite_with_rowid=False,
)

arena_opt_ins = Table(
    "arena_opt_ins",
    metadata,
    Column("world_id", Key, nullable=False),
    Column("seq", BigInteger, nullable=False),
    Column("change", SmallInteger, nullable=False),
    PrimaryKeyConstraint("world_id", "seq"),
    sqlite_with_rowid=False,
)

# How far each webhook has got.
webhook_deliveries = Table(
    "webhook_deliveries",
    metadata,
    Column("webhook_id", Key, primary_key=True),
    Column("world_id", Key, nullable=False, index=True),
    Column("delivered_seq", BigInteger, nullable=False),
    Column("disabled", Boolean, nullable=False, server_default=false()),
    Column("failures", Integer, nullable=False, server_default="0"),
    Column("failing_since", BigInteger),
    Column("last_error", Text),
    Column("last_attempt_at", BigInteger),
    Column("next_attempt_at", BigInteger),
)

# An imported world has its own copy under the same id. `size` counts the bytes of `body` and `thumbnail`.
pictures = Table(
    "pictures",
    metadata,
    Column("world_id", Key, nullable=False),
    Column("id", Key, nullable=False),
    Column("uploader_id", Key),
    Column("created_at", BigInteger, nullable=False),
    Column("size", BigInteger, nullable=False),
    Column("salt", LargeBinary, nullable=False),
    Column("thumbnail", LargeBinary, nullable=False),
    Column("body", LargeBinary, nullable=False),
    PrimaryKeyConstraint("world_id", "id"),
    Index("pictures_by_id", "id"),
)

# The bytes that each world stores, measured up to `seq`: see usage.py.
world_usage = Table(
    "world_usage",
    metadata,
    Column("world_id", Key, primary_key=True),
    Column("owner_id", Key, nullable=False),
    *(
        Column(name, BigInteger, nullable=False, server_default="0")
        for name in ("seq", "journal", "entities", "indexes", "receipts", "pictures", "unmeasured")
    ),
    Column("measured_at", BigInteger, nullable=False, server_default="0"),
    Column("rests_until", BigInteger, nullable=False, server_default="0"),
)

# The last entry that was dropped from a world's journal, and a checksum of the entities as it left them.
history_cuts = Table(
    "history_cuts",
    metadata,
    Column("world_id", Key, primary_key=True),
    Column("seq", BigInteger, nullable=False),
    Column("at", BigInteger, nullable=False),
    Column("checksum", BigInteger, nullable=False),
)

# The worlds and accounts that are to be deleted, until they are.
removals = Table(
    "removals",
    metadata,
    Column("kind", Key, primary_key=True),
    Column("subject", Key, primary_key=True),
)

# The accounts made in the last hour, by a digest of the address that they came from.
registrations = Table(
    "registrations",
    metadata,
    Column("number", RowNumber, primary_key=True, autoincrement=True),
    Column("address", Key, nullable=False, index=True),
    Column("at", BigInteger, nullable=False, index=True),
)

# What the model that plays NPCs has used in all worlds. `day` is a date in UTC.
model_usage = Table(
    "model_usage",
    metadata,
    Column("day", Key, primary_key=True),
    Column("tokens", BigInteger, nullable=False),
)

# The blocks of a world's journal in which an actor has an entry. A row for each entry would cost far more.
ENTRIES_PER_BLOCK = 256
actor_blocks = Table(
    "actor_blocks",
    metadata,
    Column("world_id", Key, nullable=False),
    Column("actor_id", Key, nullable=False),
    Column("block", BigInteger, nullable=False),
    PrimaryKeyConstraint("world_id", "actor_id", "block"),
    sqlite_with_rowid=False,
)

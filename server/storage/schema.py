"""The tables of the engine. Times are microseconds since 1970; bodies are JSON."""

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    PrimaryKeyConstraint,
    Table,
    Text,
    text,
)

metadata = MetaData()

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
)

# Commits that are on disk but not yet in the other tables: see spool.py. Always empty on PostgreSQL.
spool = Table(
    "spool",
    metadata,
    Column("number", RowNumber, primary_key=True, autoincrement=True),
    Column("body", LargeBinary, nullable=False),
)

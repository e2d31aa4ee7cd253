"""The ledger, and the totals that spare summing it again."""

from sqlalchemy import (
    BigInteger,
    Column,
    Integer,
    LargeBinary,
    PrimaryKeyConstraint,
    SmallInteger,
    Table,
    Text,
)

from server.storage.schema import Key, metadata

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

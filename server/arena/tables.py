"""What the public leaderboard is summed from. Rows are only ever added: a rollback adds their opposites."""

from sqlalchemy import BigInteger, Column, PrimaryKeyConstraint, SmallInteger, Table

from server.storage.schema import Key, metadata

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

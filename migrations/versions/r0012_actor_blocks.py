"""The history has an index by actor, which covers the entries that are already there."""

from contextlib import suppress

import msgspec
import sqlalchemy as sa
from alembic import op

from migrations.columns import KEY
from server.storage.packing import UNPACKING_FAILURES, unpack_parts

revision = "0012"
down_revision = "0011"

ENTRIES_PER_BLOCK = 256
ROWS_PER_STEP = 200


class _Actor(msgspec.Struct):
    id: str


class _Entry(msgspec.Struct):
    actor: _Actor


def upgrade() -> None:
    blocks = op.create_table(
        "actor_blocks",
        sa.Column("world_id", KEY, nullable=False),
        sa.Column("actor_id", KEY, nullable=False),
        sa.Column("block", sa.BigInteger, nullable=False),
        sa.PrimaryKeyConstraint("world_id", "actor_id", "block"),
        sqlite_with_rowid=False,
    )
    connection, decode = op.get_bind(), msgspec.json.Decoder(_Entry).decode
    page = sa.text(
        "SELECT seq, body FROM journal WHERE world_id = :world_id AND seq > :after "
        f"ORDER BY seq LIMIT {ROWS_PER_STEP}"
    )
    for world_id in connection.scalars(sa.text("SELECT id FROM worlds")).all():
        after, found = 0, set()
        while rows := connection.execute(page, {"world_id": world_id, "after": after}).all():
            after = rows[-1].seq
            for seq, body in rows:
                # A damaged entry must not keep the database shut. `worldkeep check` reports it.
                with suppress(msgspec.DecodeError, UnicodeError, *UNPACKING_FAILURES):
                    found.add((decode(next(unpack_parts(body), b"")).actor.id, seq // ENTRIES_PER_BLOCK))
        if found:
            values = [
                {"world_id": world_id, "actor_id": actor_id, "block": block} for actor_id, block in found
            ]
            connection.execute(blocks.insert(), values)

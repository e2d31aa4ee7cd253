"""The bounds an operator can set. Each is also a `--max-…` flag."""

from typing import Annotated

from msgspec import Meta, Struct

KIB = 1024
MIB = 1024 * KIB
GIB = 1024 * MIB


class Limits(Struct, frozen=True, kw_only=True):
    body_bytes: Annotated[int, Meta(description="Size of a request body or socket message.")] = MIB
    item_list_bytes: Annotated[int, Meta(description="Size of an item list, unpacked.")] = 20 * MIB
    archive_bytes: Annotated[int, Meta(description="Size of a world archive, unpacked.")] = 200 * MIB
    picture_bytes: Annotated[int, Meta(description="Size of an uploaded picture.")] = 10 * MIB
    world_picture_bytes: Annotated[int, Meta(description="Stored pictures of one world.")] = 100 * MIB
    player_picture_bytes: Annotated[int, Meta(description="Stored pictures of one player there.")] = 10 * MIB
    json_depth: Annotated[int, Meta(description="Nesting of JSON in a request.")] = 32
    container_depth: Annotated[int, Meta(description="Containers around one item.")] = 16
    batch_transfers: Annotated[int, Meta(description="Transfers in one batch.")] = 100
    name_length: Annotated[int, Meta(description="Characters in a name.")] = 200
    message_length: Annotated[int, Meta(description="Characters in a chat message.")] = 8_000
    description_length: Annotated[int, Meta(description="Characters in a description or notes.")] = 50_000
    free_form_bytes: Annotated[int, Meta(description="Size of attributes or metadata, as JSON.")] = 64 * KIB
    quantity: Annotated[int, Meta(description="A quantity of items.")] = 10**9
    money: Annotated[int, Meta(description="An amount of money, in the smallest coin.")] = 10**15
    items_per_command: Annotated[int, Meta(description="Items that one command makes.")] = 1_000
    goods_bytes: Annotated[int, Meta(description="Size of the items that one command makes.")] = 16 * MIB
    item_list_rows: Annotated[int, Meta(description="Rows in an item list.")] = 50_000
    world_entities: Annotated[int, Meta(description="Entities in one world.")] = 1_000_000
    worlds_per_owner: Annotated[int, Meta(description="Worlds that one account owns.")] = 100
    world_bytes: Annotated[int, Meta(description="All that one world stores.")] = 4 * GIB
    owner_bytes: Annotated[int, Meta(description="All that one account's worlds store.")] = 8 * GIB
    registrations: Annotated[int, Meta(description="New accounts an hour from one address.")] = 100
    webhooks_per_world: Annotated[int, Meta(description="Webhooks of one world.")] = 10
    failed_sign_ins: Annotated[int, Meta(description="Failed sign-ins a minute, by account and address.")] = (
        10
    )
    streams_per_caller: Annotated[int, Meta(description="Open streams of one caller on one node.")] = 32
    stream_backlog_bytes: Annotated[int, Meta(description="Events that may wait for one reader.")] = MIB
    resume_events: Annotated[int, Meta(description="Events a resuming stream may have missed.")] = 2_000
    queued_commands: Annotated[int, Meta(description="Commands waiting for a commit on one node.")] = 10_000

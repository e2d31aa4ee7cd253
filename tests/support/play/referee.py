"""What must hold after every command, worked out without the rules' own helpers."""

import json
import re
from collections import Counter, defaultdict
from unittest.mock import patch

from msgspec import structs

from realtime.audience import sight_for_stream
from realtime.messages import REVOKED, encode
from realtime.replay import replay
from realtime.snapshots import Snapshots
from tests.support.play.feed import check_feeds
from tests.support.play.game import INVARIANTS, Screen, plain
from tests.support.stream_schemas import require_documented
from tests.support.watchers import indexed, reduce
from worlds.core.entities import KIND_OF, KINDS
from worlds.core.seats import seat_of
from worlds.core.sight import view_of
from worlds.table.entities.characters import Character
from worlds.table.entities.world import WorldInfo

SECRET_FIELDS = ('"gm_notes"', '"key_item_id"', '"freeze_on_open"', '"identity"', '"loot_table_id"')
ROLLBACK_ADJUSTMENTS = []
"""Functions of an entity, each blanking what a rollback rightly leaves different."""


class Referee:
    def __init__(self, game):
        self.game = game
        self.outcomes = Counter()
        self.screens = {}
        self.states = {}
        self.told = {}
        self.first_seq = game.world.seq
        self.carried = defaultdict(list)
        """By caller, each event of all their streams, the names on their screen, and their rights then."""
        self.ever_seen = defaultdict(set)
        self._rights = {}
        self.last_sent = {}
        """By player, the text of their snapshot and of what their stream carried for the last command."""
        self.seq = game.world.seq
        self.games = {}
        self._mentions = re.compile(rf"{game.world.id}[\w-]+|«\d+»").findall
        self.open_screens()
        game.referee = self
        game.observers.append(self.check)

    def mentions(self, value):
        return set(self._mentions(encode(value).decode()))

    def check(self, result):
        game = self.game
        self.outcomes[result.operation, result.error] += 1
        assert not (result.error and result.entries)
        assert game.world.seq == len(game.journal)
        resident = {key: each for key, each in game.stored.items() if KIND_OF[type(each)].is_resident(each)}
        assert plain(game.world.entities) == plain(resident), "memory and the journal disagree"
        self.last_sent.clear()
        self._check_holders()
        self._check_references()
        self._check_rollback(result)
        for actor in list(self.screens):
            self._check_screen(actor, result)
        self.open_screens()
        if game.world.seq % 10 == 0:
            self._check_shared_snapshots()
        for rule in INVARIANTS:
            rule(game, result)

    def open_screens(self):
        for actor in self.game.callers:
            if actor not in self.screens and (fresh := self.game.snapshot(actor)):
                self.screens[actor], self.states[actor] = self.game.watch(actor), indexed(fresh)
                self.told[actor] = (self.game.world.seq, [])
                self.ever_seen[actor] |= self.mentions(fresh)
            if sight := sight_for_stream(self.game.world, actor.id):
                self._rights[actor] = sight.sees_all, sight.is_gm

    def _check_shared_snapshots(self):
        shared = Snapshots(self.game.world)
        for actor in self.screens:
            with patch("realtime.snapshots.RUN_VIEWS", 3):
                made = json.loads(shared.message_for(sight_for_stream(self.game.world, actor.id)).json)[
                    "data"
                ]
            assert made == self.game.snapshot(actor), f"{actor.name} got another's part of a snapshot"

    def _check_holders(self):
        stored, spots = self.game.stored, Counter()
        for item in self.game.all("item"):
            holder, chain = item.holder, {item.id}
            assert item.quantity >= 1
            assert (holder.hand is not None) == (holder.type == "character_hand")
            assert holder.type != "character_bag" or holder.slot >= 0
            if holder.hand or holder.slot is not None:
                spots[holder] += 1
            while holder.type == "item":
                assert holder.id not in chain, "a container is inside itself"
                chain.add(holder.id)
                assert stored[holder.id].container is not None
                holder = stored[holder.id].holder
            assert len(chain) - 1 <= self.game.environment.limits.container_depth
            expected = holder.type if holder.type in ("world", "place", "group") else "character"
            assert KIND_OF[type(stored[holder.id])].name == expected
            if item.container and item.container.capacity is not None:
                assert (
                    sum(other.holder.id == item.id for other in self.game.all("item"))
                    <= item.container.capacity
                )
        assert max(spots.values(), default=1) == 1, "two items share a hand or a slot"

    def _check_references(self):
        members = {member.user_id for member in self.game.all("member")} | {None}
        assert {character.user_id for character in self.game.all("character")} <= members
        for kind in ("place", "group", "sheet", "character", "item", "locks", "loot_table"):
            named = {each for each in self.mentions(self.game.all(kind)) if not each.startswith("«")}
            assert named <= self.game.stored.keys(), f"a {kind} names something that is gone"

    def _check_rollback(self, result):
        def comparable(entity):
            if isinstance(entity, Character):
                entity = structs.replace(entity, user_id=None)
            if isinstance(entity, WorldInfo):
                entity = structs.replace(entity, settings=entity.settings | {"public_leaderboard": None})
            for adjust in ROLLBACK_ADJUSTMENTS:
                entity = adjust(entity)
            return entity

        now = {key: each for key, each in self.game.stored.items() if KIND_OF[type(each)].game}
        self.games[self.game.world.seq] = now
        if (
            result.operation == "rewind_world"
            and result.entries
            and (then := self.games.get(result.fields["seq"]))
        ):
            assert {key: comparable(each) for key, each in now.items()} == {
                key: comparable(each) for key, each in then.items()
            }
            for change in result.entries[0].changes:
                if isinstance(change.before, Character) and change.after:
                    assert change.after.user_id == change.before.user_id, "a rollback reseated a player"

    def _check_screen(self, actor, result):
        screen, state, fresh = self.screens[actor], self.states[actor], self.game.snapshot(actor)
        messages = screen.read()
        self.told[actor][1].extend(messages)
        if fresh is None:
            self.carried[actor] += [(message, {}, self._rights[actor]) for message in messages]
            assert screen.closed_with == REVOKED
            del self.screens[actor]
            return
        assert screen.closed_with is None
        sight = seat_of(self.game.world, actor.id).sight
        known = set()
        if messages or actor == result.actor:
            known = self.mentions(state) | self._seen_outside_snapshots(sight, result)
        assert [each["seq"] for each in messages] == sorted({each["seq"] for each in messages})
        for message in messages:
            require_documented(message)
            reduce(state, message["changes"])
            known |= self.mentions(state)
            self._note_for_the_feed(actor, message, sight, known)
            if not sight.sees_all:
                assert self.mentions(message) <= known, (
                    f"{actor.name} was told of something unseen: {message}"
                )
        assert state == indexed(fresh), f"{actor.name}'s screen is wrong after {result.operation}"
        if not sight.sees_all:
            assert set(state["items"]) == self._items_in_sight(sight.character_ids)
            sent = self.last_sent[actor] = encode([fresh, messages]).decode()
            assert not any(field in sent for field in SECRET_FIELDS)
            self._check_names_only_the_seen(fresh, sight)
            if (
                actor == result.actor
                and result.error
                and "write" not in (seat_of(self.game.world, actor.id).scopes or ())
            ):
                assert self.mentions(result.body) <= known | self.mentions(result.fields), result.body

    def _note_for_the_feed(self, actor, message, sight, known):
        saw_all, was_gm = self._rights[actor]
        named = self.mentions(message["data"])
        lists = {name: self.states[actor][name] for name in ("characters", "items", "places")}
        names = {
            (name, key): each[key]["name"] for name, each in lists.items() for key in named if key in each
        }
        self.carried[actor].append((message, names, (saw_all or sight.sees_all, was_gm or sight.is_gm)))
        self.ever_seen[actor] |= known

    def check_feeds(self):
        check_feeds(self, _unordered)

    def _seen_outside_snapshots(self, sight, result):
        """Such as a chat message, which events carry but no snapshot holds."""
        changes = [change for entry in result.entries for change in entry.changes]
        unlisted = [
            c.after for c in changes if c.after and not (c.kind.listed_as and c.kind.is_resident(c.after))
        ]
        return self.mentions(plain([view_of(self.game.world, sight, entity) for entity in unlisted]))

    def _check_names_only_the_seen(self, fresh, sight):
        table = [fresh[KINDS[kind].listed_as] for kind in ("place", "group", "sheet", "character", "item")]
        seen = {each["id"] for each_list in table for each in each_list}
        assert {each for each in self.mentions([table, fresh["world"]]) if not each.startswith("«")} <= seen

    def _items_in_sight(self, character_ids):
        stored, seen = self.game.stored, set()
        for character in map(stored.get, character_ids):
            vision = stored[character.sheet_id].vision
            noticed = [item for item in self.game.all("item") if item.visibility > vision]
            level = [item for item in self.game.all("item") if item.holder.id == character.id]
            spots = {group.id for group in self.game.all("group") if character.id in group.character_ids}
            level += [item for item in noticed if item.holder.id in {character.current_place_id, *spots}]
            while level:
                seen.update(item.id for item in level)
                opened = {item.id for item in level if item.container and item.container.is_open}
                level = [item for item in noticed if item.holder.id in opened]
        return seen

    def check_replays(self):
        """Everyone resumes at once, from random cursors, and must hear what they heard live."""
        game, cursors, expected = self.game, {}, {}
        for actor in self.screens:
            opened_at, messages = self.told[actor]
            if opened_at < game.world.seq:
                screen = Screen(actor.id)
                cursors[screen] = game.chance.randrange(opened_at, game.world.seq)
                expected[screen] = [message for message in messages if message["seq"] > cursors[screen]]
        missed = replay(game.world, game.journal[min(cursors.values()) :], cursors)
        assert game.gm.id in {screen.caller_id for screen in missed}
        for screen, data in missed.items():
            replayed = [json.loads(line) for line in b"".join(data).splitlines()]
            for again, live in zip(replayed, expected[screen], strict=True):
                assert _unordered(again) == _unordered(live), (again, live)


def _unordered(message):
    """The order within a patch's lists means nothing."""
    lists = {
        (part, name): sorted(map(json.dumps, entries))
        for part in ("upsert", "remove")
        for name, entries in message["changes"].get(part, {}).items()
    }
    return message | {"changes": (lists, message["changes"].get("world"))}

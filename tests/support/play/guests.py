"""In some games a guest joins the callers, and so tries every move, and has a screen and a feed to referee.

To the rules a guest is a new user who comes by an invitation that allows guests, under any name.
"""

from tests.support.play.game import invariant
from worlds.core.operations import Who
from worlds.core.seats import Actor, seat_of
from worlds.registry import OPERATIONS

GUEST = "guest-"


def guests(game):
    return [actor for actor in game.callers if actor.id.startswith(GUEST)]


def let_a_guest_in(game):
    """They may take the name of the GM or of a player, which must give them nothing."""
    guest = Actor("user", GUEST + game.environment.random_text(8), game.anyone().name)
    game.callers.append(guest)
    token = game.do(game.gm, "create_invitation", allow_guests=True, max_uses=1)["token"]
    game.do(guest, "accept_invitation", token=token)
    sheet = game.do(game.gm, "create_sheet", name=game.name(), vision=game.pick([2, 5, 8]), purse=500)
    where = {"sheet_id": sheet["id"], "current_place_id": game.any("place").id}
    game.do(game.gm, "create_character", type="PC", user_id=guest.id, **where)


def try_the_gms_part(game):
    name, fields = game.pick(
        [
            ("create_invitation", {"role": "gm"}),
            ("update_member", {"user_id": game.pick(guests(game)).id, "role": "gm"}),
            ("create_place", {"name": game.name()}),
            ("unlock_world", {}),
        ]
    )
    game.run(game.pick(guests(game)), name, **fields)


def replace_the_guest(game):
    """One who is put out and comes back is someone new, with no claim on what they had."""
    guest = game.pick(guests(game))
    game.do(game.pick([game.gm, guest]), "remove_member", user_id=guest.id)
    game.callers.remove(guest)
    let_a_guest_in(game)


GUEST_MOVES = [(try_the_gms_part, 3), (replace_the_guest, 1)]


@invariant
def people_have_only_the_sight_and_rights_that_they_were_given(game, result):
    """The referee judges each screen by its caller's seat. This judges the seats, by what is stored."""
    roles = {member.user_id: member.role for member in game.all("member")}
    characters = game.all("character")
    for actor in game.callers:
        if actor.type != "user":
            continue
        seat, is_gm = seat_of(game.world, actor.id), roles.get(actor.id) == "gm"
        assert (seat is not None) == (actor.id in roles), f"{actor.id} has the wrong seat"
        assert not (is_gm and actor.id.startswith(GUEST)), f"{actor.id} was made a GM"
        if seat and not is_gm:
            own = {character.id for character in characters if character.user_id == actor.id}
            assert not seat.sight.sees_all, f"{actor.id} has a GM's sight"
            assert seat.sight.character_ids == own, f"{actor.id} sees through the wrong eyes"
    operation = OPERATIONS.get(result.operation)
    if result.actor.id.startswith(GUEST) and operation and operation.who is Who.GM:
        assert result.error, f"{result.actor.id} ran the GM's {result.operation}"

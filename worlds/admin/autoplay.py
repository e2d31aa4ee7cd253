"""The switch that lets a model play an NPC, and the turns that it takes.

A runner begins a turn before it asks the model or does anything, and that moves the NPC's cursor past the
events that woke it. So each event is answered at most once, whichever runners and restarts there are.
"""

from collections.abc import Iterable
from datetime import date, datetime, timedelta
from typing import Annotated

from msgspec import UNSET, Meta, Struct, UnsetType

from worlds.admin.agents import Agent, Allowance, agent_created, agent_updated
from worlds.core.draft import Draft
from worlds.core.entities import Change, Entity, Index, Kind
from worlds.core.errors import Conflict, Forbidden, Invalid
from worlds.core.events import Event, event, mention
from worlds.core.hooks import hook
from worlds.core.ids import digest
from worlds.core.inputs import Description, Id, Input, Seq
from worlds.core.operations import Who, command, inner_command
from worlds.core.projection import Witness
from worlds.core.reader import Reader
from worlds.core.seats import Scope
from worlds.core.sight import Sight
from worlds.core.state import State
from worlds.table.characters import AtCharacter, CharacterPatch, update_character
from worlds.table.entities.characters import STANDING_IN, Character, name_of, sees_character

SCOPES: tuple[Scope, ...] = ("read", "npc_control")
LIFETIME = timedelta(days=36_500)
MOST_TURNS_FOR_NPCS = 2
"""In a row, before a person must have woken the NPC again."""
MOST_CAUSES = 50
MOST_DEEDS = 16
NOTE_LENGTH = 500
LONGEST_TURN_SECONDS = 3600
Note = Annotated[str, Meta(max_length=NOTE_LENGTH)]


class Autoplay(Entity, frozen=True, kw_only=True):
    """What an NPC's runners share. It outlives the NPC, so that rolling back a deletion brings all back."""

    character_id: str
    agent_id: str | None = None
    """The agent of the server's own runner. No token of it exists."""
    switched_on_seq: int = 0
    """Tells a runner that the switch was turned off and on again, however quickly."""
    cursor: int = 0
    turns_for_npcs: int = 0
    day: date | None = None
    tokens: int = 0
    """Those used on `day`."""


class Deed(Input, kw_only=True):
    """One call of a tool. `arguments` is JSON, which may be cut short. `error` says why it was refused."""

    tool: Note
    arguments: Note
    error: Note | None = None


class Failure(Input, kw_only=True):
    code: Note
    message: Note


class Turn(Entity, frozen=True, kw_only=True):
    character_id: str
    agent_id: str
    only_for: tuple[str, ...] | None = None
    """After whispers and offers, the characters who may know that the NPC is thinking."""
    due_at: datetime
    ended_at: datetime | None = None
    deeds: tuple[Deed, ...] = ()
    calls: int = 0
    tokens: int = 0
    failure: Failure | None = None


class TurnView(Struct):
    """An NPC is thinking for as long as a snapshot holds its turn."""

    id: str
    character_id: str
    created_at: datetime


def view_turn(state: State, sight: Sight, turn: Turn) -> TurnView | None:
    npc = state.find(Character, turn.character_id)
    if npc is None or not sees_character(state, sight, npc):
        return None
    if turn.only_for is None or sight.sees_all or sight.controls_any((npc.id, *turn.only_for)):
        return TurnView(turn.id, npc.id, turn.created_at)
    return None


AUTOPLAY = Kind("autoplay", Autoplay, lambda state, sight, autoplay: None, game=False, archived=False)
TURN: Kind[Turn] = Kind(
    "turn",
    Turn,
    view_turn,
    listed_as="turns",
    game=False,
    archived=False,
    resident=lambda turn: turn.ended_at is None,
    folder=lambda turn: turn.character_id,
    due=lambda turn: None if turn.ended_at else turn.due_at,
)
AUTOPLAY_OF: Index[Autoplay] = Index(AUTOPLAY, lambda autoplay: autoplay.character_id)
TAKEN_BY: Index[Turn] = Index(TURN, lambda turn: turn.character_id)

autoplay_started = mention("autoplay.started", "character_id")
autoplay_stopped = mention("autoplay.stopped", "character_id")


class TurnEvent(Event, frozen=True):
    turn_id: str
    actor_id: str

    def shown_to(self, witness: Witness) -> Event | None:
        return self if witness.saw(self.turn_id) else None


@event("turn.began")
class TurnBegan(TurnEvent, frozen=True):
    """A model is thinking what an NPC will do."""


@event("turn.ended")
class TurnEnded(TurnEvent, frozen=True):
    """The model is done, or has failed."""


def autoplay_of(state: State, character_id: str) -> Autoplay | None:
    return next(iter(state.lookup(AUTOPLAY_OF, character_id)), None)


def open_turn(state: State, character_id: str) -> Turn | None:
    return next(iter(state.lookup(TAKEN_BY, character_id)), None)


def playing_agent(state: State, autoplay: Autoplay) -> Agent | None:
    """None while the switch is off. A GM who revokes the agent or gives it another job turns it off."""
    agent = state.find(Agent, autoplay.agent_id)
    if agent is None or agent.expired or state.find(Character, autoplay.character_id) is None:
        return None
    return (
        agent if set(agent.scopes) == set(SCOPES) and autoplay.character_id in agent.character_ids else None
    )


def need_npc(reader: Reader, character_id: str) -> Character:
    """For a GM, or an agent that plays it."""
    npc = reader.need(Character, character_id)
    if not (reader.seat.is_gm or (reader.actor.type == "agent" and npc.id in reader.sight.character_ids)):
        raise Forbidden("Only a GM or an agent that plays this NPC may do this.")
    if npc.type != "NPC":
        raise Invalid("character_id", "A model can play only NPCs.")
    return npc


class AutoplayTerms(AtCharacter, kw_only=True):
    """What is left out stays as it is."""

    brief: Description | UnsetType | None = UNSET
    allowance: Allowance | UnsetType | None = UNSET


class SwitchingOn(Input, kw_only=True):
    terms: AutoplayTerms
    no_model: str | None = None
    """Why this world has no model. The command refuses, so that a retry is replayed even then."""


class Switch(Struct):
    """`agent_id` is the actor under which history shows what the model does."""

    character_id: str
    on: bool
    agent_id: str | None


@inner_command(anchor=lambda switching: switching.terms.character_id)
def switch_on(draft: Draft, switching: SwitchingOn) -> Switch:
    request = switching.terms
    npc = need_npc(draft, request.character_id)
    if switching.no_model:
        raise Conflict("no_model", switching.no_model)
    if request.brief is not UNSET and (request.brief or None) != npc.brief:
        update_character(draft, CharacterPatch(character_id=npc.id, brief=request.brief))
    name, autoplay = name_of(draft.world, npc), autoplay_of(draft.world, npc.id)
    was_on = autoplay is not None and playing_agent(draft.world, autoplay) is not None
    agent = _ready_agent(draft, npc, autoplay.agent_id if autoplay else None, request)
    if not was_on:
        autoplay = autoplay or draft.create(Autoplay, character_id=npc.id)
        seq = draft.world.seq
        draft.update(autoplay, agent_id=agent.id, switched_on_seq=seq, cursor=seq, turns_for_npcs=0)
        draft.emit(autoplay_started(npc, name))
    return Switch(npc.id, True, agent.id)


def _ready_agent(draft: Draft, npc: Character, agent_id: str | None, request: AutoplayTerms) -> Agent:
    """Always the same one, so that switching off and on splits neither its history nor its allowance."""
    agent = draft.world.find(Agent, agent_id)
    allowance = (agent.allowance if agent else None) if request.allowance is UNSET else request.allowance
    terms: dict[str, object] = {
        "scopes": SCOPES,
        "character_ids": (npc.id,),
        "allowance": allowance,
        "expired": False,
    }
    if agent and all(getattr(agent, name) == value for name, value in terms.items()):
        return agent
    terms |= {"expires_at": draft.now + LIFETIME, "created_by": draft.actor.id}
    if agent:
        agent = draft.update(agent, **terms)
        draft.emit(agent_updated(agent))
    else:
        name = f"{name_of(draft.world, npc)} (model)"[: draft.limits.name_length]
        agent = draft.create(
            Agent, name=name, token_digest=digest(draft.environment.random_text(32)), **terms
        )
        draft.emit(agent_created(agent))
    return agent


@command("DELETE", "/characters/{character_id}/autoplay")
def delete_autoplay(draft: Draft, request: AtCharacter) -> Switch:
    """Takes an NPC back from the server's model at once, even in the middle of a turn. Its brief stays."""
    npc = need_npc(draft, request.character_id)
    autoplay = autoplay_of(draft.world, npc.id)
    if autoplay and (agent := playing_agent(draft.world, autoplay)):
        if (turn := open_turn(draft.world, npc.id)) and turn.agent_id == agent.id:
            _end(draft, turn, failure=Failure(code="stopped", message="A GM switched the model off."))
        draft.update(agent, character_ids=())
        draft.emit(autoplay_stopped(npc, name_of(draft.world, npc)))
    return Switch(npc.id, False, autoplay.agent_id if autoplay else None)


class Cause(Input, kw_only=True):
    """An event that woke the NPC. `by_person` is for words that a GM or a player said as themselves."""

    seq: Seq
    character_id: Id | None = None
    by_person: bool = False
    is_arrival: bool = False
    is_private: bool = False


class NewTurn(AtCharacter, kw_only=True):
    causes: Annotated[list[Cause], Meta(min_length=1, max_length=MOST_CAUSES)]
    seconds: Annotated[float, Meta(gt=0, le=LONGEST_TURN_SECONDS)] = 180


class TurnWithCompany(Input, kw_only=True):
    character_id: Id
    turn: NewTurn
    online_ids: frozenset[str]


@inner_command(
    who=Who.MEMBER, scopes=("npc_control",), status=201, anchor=lambda request: request.character_id
)
def take_turn(draft: Draft, request: TurnWithCompany) -> TurnView:
    world, causes, npc = draft.world, request.turn.causes, need_npc(draft, request.character_id)
    seqs = [cause.seq for cause in causes]
    if max(seqs) > world.seq:
        raise Invalid("causes", f"The world's history ends at {world.seq}.")
    autoplay = autoplay_of(world, npc.id) or draft.create(Autoplay, character_id=npc.id)
    if min(seqs) <= autoplay.cursor:
        raise Conflict("already_answered", "An earlier turn answered that.", cursor=autoplay.cursor)
    if open_turn(world, npc.id):
        raise Conflict("turn_in_progress", "This NPC is in the middle of a turn.")
    of_players = [cause for cause in causes if _is_pc(world, cause.character_id)]
    company = world.lookup(STANDING_IN, npc.current_place_id) if npc.current_place_id else ()
    # A player who speaks or makes an offer is there, even without a stream. One whom the GM moves may not be.
    if all(cause.is_arrival for cause in of_players) and not any(
        each.type == "PC" and each.user_id in request.online_ids for each in company
    ):
        raise Conflict("no_player_there", "No player is with this NPC.")
    for_npcs = 0 if of_players or any(cause.by_person for cause in causes) else autoplay.turns_for_npcs + 1
    if for_npcs > MOST_TURNS_FOR_NPCS:
        raise Conflict("npcs_only", "This NPC has answered other NPCs enough, and waits for a person.")
    draft.update(autoplay, cursor=max(seqs), turns_for_npcs=for_npcs)
    parties = tuple(sorted({cause.character_id for cause in causes if cause.character_id}))
    turn = draft.create(
        Turn,
        character_id=npc.id,
        agent_id=draft.actor.id,
        only_for=parties if all(cause.is_private for cause in causes) else None,
        due_at=draft.now + timedelta(seconds=request.turn.seconds),
    )
    draft.emit(TurnBegan(turn.id, npc.id))
    return draft.view(TurnView, turn)


def _is_pc(state: State, character_id: str | None) -> bool:
    character = state.find(Character, character_id)
    return character is not None and character.type == "PC"


class TurnResult(AtCharacter, kw_only=True):
    turn_id: Id
    deeds: Annotated[list[Deed], Meta(max_length=MOST_DEEDS)] = []
    calls: Annotated[int, Meta(ge=0, le=1_000)] = 0
    tokens: Annotated[int, Meta(ge=0, le=10**10)] = 0
    failure: Failure | None = None


@command("POST", "/characters/{character_id}/turns/{turn_id}/end", who=Who.MEMBER, scopes=("npc_control",))
def end_turn(draft: Draft, request: TurnResult) -> TurnView:
    """Records for the GM what a model did and used in a turn, and why it failed if it did."""
    npc = need_npc(draft, request.character_id)
    turn = open_turn(draft.world, npc.id)
    if turn is None or turn.id != request.turn_id:
        raise Conflict("turn_over", "That turn is over.")
    view = draft.view(TurnView, turn)
    if autoplay := autoplay_of(draft.world, npc.id):
        today = draft.now.date()
        draft.update(autoplay, day=today, tokens=tokens_on(autoplay, today) + request.tokens)
    spent = {"calls": request.calls, "tokens": request.tokens}
    _end(draft, turn, deeds=tuple(request.deeds), failure=request.failure, **spent)
    return view


def tokens_on(autoplay: Autoplay, day: date) -> int:
    return autoplay.tokens if autoplay.day == day else 0


def _end(draft: Draft, turn: Turn, **result: object) -> None:
    draft.update(turn, ended_at=draft.now, **result)
    draft.emit(TurnEnded(turn.id, turn.character_id))


@hook
def abandon_turn(draft: Draft, turn: Turn) -> None:
    _end(draft, turn, failure=Failure(code="interrupted", message="The runner stopped during this turn."))


@hook
def a_turn_goes_with_its_npc(state: State, change: Change[Character]) -> Iterable[str]:
    return [turn.id for turn in state.lookup(TAKEN_BY, change.id)]

"""Joining, which hands out a token, and the reads that reach past what is in memory."""

import msgspec

from server.api.call import Call, service
from server.engine.jobs import Outcome, encode
from server.features.arena.leaderboard import Leaderboard, PublicLeaderboard
from worlds.arena.commands import AtMatch, MatchJoined, MatchJoining, enter_arena
from worlds.arena.entities import MATCH, Match, MatchStatus, MatchView
from worlds.arena.standings import leaders_of
from worlds.core.errors import NotFound
from worlds.core.inputs import Input, InWorld
from worlds.core.operations import Who
from worlds.core.paging import Page, WorldPaging


class MatchSearch(WorldPaging, kw_only=True):
    status: MatchStatus | None = None


@service(
    "POST",
    "/worlds/{world_id}/matches",
    who=Who.MEMBER,
    scopes=("npc_control",),
    status=201,
    other_statuses=(200,),
    takes_request_id=True,
)
async def join_match(call: Call, request: MatchJoining) -> Outcome[MatchJoined]:
    """Joins the waiting match, or makes one. A character already in a match gets that one, with 200."""
    outcome = await call.run(enter_arena, request)
    if outcome.status >= 400 or outcome.replayed:
        return outcome
    # Added after the commit, so that no receipt holds it.
    assert call.identity is not None
    joined = msgspec.json.decode(outcome.body, type=MatchJoined)
    joined.ws_token = call.node.accounts.stream_token(call.identity, request.world_id)
    return Outcome(outcome.status, encode(joined))


@service("GET", "/worlds/{world_id}/matches", who=Who.MEMBER, scopes=("read",))
async def list_matches(call: Call, request: MatchSearch) -> Page[MatchView]:
    """The world's matches, newest first."""
    reader = await call.read()
    return await call.node.records.page(
        MATCH,
        request.world_id,
        request,
        lambda match: reader.show(match) if request.status in (None, match.status) else None,
        newest_first=True,
    )


@service("GET", "/matches/{match_id}", who=Who.MEMBER, scopes=("read",))
async def get_match(call: Call, request: AtMatch) -> MatchView:
    """One match, with its grid and fighters. Any member may watch."""
    match_id = request.match_id
    match = (await call.read()).get(match_id) or (await call.node.records.by_id([match_id])).get(match_id)
    if not isinstance(match, Match):
        raise NotFound
    return (await call.read()).view(MatchView, match)


@service("GET", "/worlds/{world_id}/leaderboard/top100", who=Who.MEMBER, scopes=("read",))
async def get_leaderboard(call: Call, request: InWorld) -> Leaderboard:
    """The world's best hundred characters by total score. It is always up to date."""
    return Leaderboard(leaders_of((await call.read()).world), call.node.engine.environment.now())


@service("GET", "/leaderboard/top100", who=Who.PUBLIC)
async def get_public_leaderboard(call: Call, request: Input) -> Leaderboard:
    """The best hundred characters of the worlds that set `public_leaderboard`. Scores may be 5 s old."""
    return await call.node.feature(PublicLeaderboard).read()

"""Guests: people who join by a name alone, and have neither email nor password until they add them."""

import hmac
import secrets
from typing import Annotated

import msgspec
import segno
from msgspec import Meta, Struct

from server.api.call import Call, service
from server.api.cookies import remember
from server.api.credentials import refuse_foreign_pages
from server.auth.accounts.clock import micros
from server.auth.accounts.passwords import NewPassword
from server.auth.accounts.sign_ins import SignedIn
from server.auth.accounts.users import GUEST, Email, Login, User, new_user
from server.auth.identity import Unauthorized
from server.engine.jobs import Job
from server.features.hosting.removals import worlds_of
from server.features.invitations import admit_newcomer
from server.node import Node
from server.storage.schema import users
from worlds.core.errors import Conflict, ErrorBody, NotFound, Refusal
from worlds.core.ids import world_of
from worlds.core.inputs import Id, Input, InWorld, Name
from worlds.core.operations import Who
from worlds.core.seats import Actor
from worlds.table.entities.members import MEMBER, find_member
from worlds.table.invitations import WithToken, accept_invitation, find_invitation, require_admits_a_guest

RETRY_SECONDS = 600
"""For how long a retry signs in the guest that its first try made. Its request_id must not be a password."""
LINK_SECONDS = 7 * 24 * 3600
LINK_PREFIX = "guest."


class JoinAsGuest(Input, kw_only=True):
    token: Id
    display_name: Name


@service("POST", "/invitations/{token}/guest", who=Who.PUBLIC, takes_request_id=True)
async def join_as_guest(call: Call, request: JoinAsGuest) -> SignedIn:
    """Makes a guest, seats them in the invitation's world and signs them in."""
    refuse_foreign_pages(call.scope, call.node.settings)
    node, accounts = call.node, call.node.accounts
    # The request_id stays out of the world's events, where every member would learn it.
    attempt = msgspec.json.encode([GUEST, request, call.request_id or secrets.token_hex(16)])
    login = Login(GUEST, hmac.digest(accounts.secret, attempt, "sha256").hex())
    newcomer = new_user(request.display_name, guest=True)
    if (earlier := await accounts.users.row(login.matches())) is None:
        invitation = find_invitation(await node.engine.world(world_of(request.token)), request.token)
        signed_in_as = call.actor.id if call.identity else None
        require_admits_a_guest(invitation, node.engine.environment.now(), signed_in_as)
        admission = await admit_newcomer(node, request.token)
        guest = await accounts.users.ensure(login, newcomer, admission, address=call.address)
    elif earlier.created_at < micros(accounts.clock() - RETRY_SECONDS):
        raise Refusal(
            422, "request_id_reused", "This request_id made a guest too long ago to be tried again."
        )
    else:
        guest = User.from_row(earlier)
    accepting, actor = (
        node.operations[accept_invitation.__name__],
        Actor("user", guest.id, guest.display_name),
    )
    outcome = await node.engine.run(
        Job(accepting, WithToken(token=request.token), actor, None, call.correlation_id)
    )
    if outcome.status >= 400:
        # After a 5xx they may have been seated all the same, and a retry goes on from here.
        if guest is newcomer and outcome.status < 500:
            await accounts.users.erase(guest.id)
        body = msgspec.json.decode(outcome.body, type=ErrorBody)
        raise Refusal(outcome.status, body.error, body.message, **body.details)
    return remember(call, await accounts.sign_ins.begin(guest))


class Credentials(Input, kw_only=True):
    email: Email
    password: NewPassword


@service("POST", "/auth/credentials", who=Who.USER)
async def add_credentials(call: Call, request: Credentials) -> User:
    """Gives a guest an email and a password, and so a full account. Their other sign-ins and links end."""
    assert call.identity is not None
    return await call.node.accounts.add_credentials(
        call.actor.id, request.email, request.password, keep=call.identity.sign_in_id
    )


class Guests(Struct):
    user_ids: list[str]


@service("GET", "/worlds/{world_id}/guests")
async def list_guests(call: Call, request: InWorld) -> Guests:
    """Which of the world's members are guests."""
    members = [member.user_id for member in (await call.read()).world.all(MEMBER)]
    return Guests(await call.node.accounts.users.guests_among(members))


class AtGuest(InWorld, kw_only=True):
    user_id: Id


class SignInLink(Struct):
    """`token` is for `POST /auth/link`, and `url` for a browser."""

    token: str
    url: str
    expires_in: int


@service("POST", "/worlds/{world_id}/members/{user_id}/sign-in-link", status=201)
async def create_sign_in_link(call: Call, request: AtGuest) -> SignInLink:
    """A link that signs a guest in once, while they belong to no other world. It replaces any earlier one."""
    node = call.node
    if find_member((await call.read()).world, request.user_id) is None:
        raise NotFound
    if not await node.accounts.is_guest(request.user_id):
        raise Conflict("not_a_guest", "This member has an account of their own, and signs in with that.")
    if await worlds_of(node.database, request.user_id, MEMBER) != [request.world_id]:
        raise Conflict(
            "guest_elsewhere", "This guest also plays in another world, which a link would open too."
        )
    # Only its digest is stored, so none of the terms that it carries can be altered.
    expires_at = int(node.accounts.clock()) + LINK_SECONDS
    token = f"{LINK_PREFIX}{request.world_id}.{call.actor.id}.{expires_at}.{secrets.token_urlsafe(18)}"
    await node.accounts.users.set_guest_link(request.user_id, token)
    return SignInLink(token, f"{node.engine.environment.public_url}/sign-in#link={token}", LINK_SECONDS)


async def redeem_guest_link(node: Node, token: str) -> User | None:
    """Uses the link up. It signs the guest out elsewhere, as on a lost phone, so no use goes unnoticed."""
    user_id = await node.accounts.users.take_guest_link(token)
    if user_id is None:
        return None
    _, world_id, maker_id, expires_at, _ = token.split(".")
    maker = find_member(await node.engine.world(world_id), maker_id)
    guest = await node.accounts.users.find(users.c.id == user_id)
    if not (
        guest and guest.guest and maker and maker.role == "gm" and node.accounts.clock() < int(expires_at)
    ):
        return None
    if await worlds_of(node.database, user_id, MEMBER) != [world_id]:
        raise Unauthorized(
            "invalid_credentials", "This link works only while its guest is in that world alone."
        )
    await node.accounts.sign_out(user_id)
    return guest


class QrText(InWorld, kw_only=True):
    text: Annotated[str, Meta(min_length=1, max_length=400, pattern="^[!-~]+$")]


class QrCode(Struct):
    """In each row, `1` is a dark square and `0` a light one. Draw it with a light margin of four."""

    rows: list[str]


@service("POST", "/worlds/{world_id}/qr-codes")
async def make_qr_code(call: Call, request: QrText) -> QrCode:
    """The QR code of a link. Nothing is stored. It is a POST so that no log holds the link."""
    # Trying all eight masks would hold the event loop eight times as long.
    code = segno.make_qr(request.text, error="m", mask=2)
    return QrCode(["".join(map(str, row)) for row in code.matrix])

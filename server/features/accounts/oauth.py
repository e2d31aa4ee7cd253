"""The two legs of an outside sign-in. A sealed cookie joins them, so any node can serve either."""

import hmac
import re
import secrets
from typing import Annotated
from urllib.parse import quote

import structlog
from msgspec import Meta, Struct

from server.api.call import Call, service
from server.api.cookies import remember, set_cookie
from server.auth.accounts.keys import Seal
from server.auth.accounts.users import Login, User, new_user
from server.auth.identity import AccountDisabled, Identity, Unauthorized
from server.auth.oauth.provider import Attempt, Profile, Provider, SignInFailed
from server.engine.jobs import Outcome
from server.features.invitations import admit_newcomer
from worlds.core.errors import NotFound, Refusal
from worlds.core.ids import digest
from worlds.core.inputs import URL_PATTERN, Id, Input
from worlds.core.operations import Who

log = structlog.get_logger()
FLOW_SECONDS = 600
COOKIE_PATH = "/api/v1/oauth"
# Browsers read "//host" and "/\host" as another site.
LocalPath = Annotated[str, Meta(max_length=500, pattern=r"^/([^/\\\x00-\x20\x7f][^\x00-\x1f\x7f]*)?$(?!\n)")]


class Flow(Struct, frozen=True):
    provider: str
    attempt: Attempt
    next: str
    invitation: str | None
    linking: Identity | None
    expires_at: float


class Start(Input, kw_only=True):
    provider: Id
    next: LocalPath = "/"
    invitation: Id | None = None
    link: bool = False


@service("GET", "/oauth/{provider}/start", who=Who.PUBLIC, status=302)
async def start_outside_sign_in(call: Call, request: Start) -> Outcome[None]:
    """Sends a browser to a provider. For someone signed in, this links the provider to their account.

    With `link`, someone who is not signed in is turned back. `next` is the path at which to end.
    """
    provider = _provider(call, request.provider)
    # A link on another site must not be enough to add a way into this account.
    foreign = call.connection.headers.get("sec-fetch-site") == "cross-site"
    linking = call.identity if call.identity and call.identity.sign_in_id and not foreign else None
    base_url = call.node.settings.public_url or str(call.connection.base_url)
    attempt = Attempt(
        redirect_uri=f"{base_url.rstrip('/')}{COOKIE_PATH}/{provider.name}/callback",
        state=secrets.token_urlsafe(24),
        nonce=secrets.token_urlsafe(24),
        verifier=secrets.token_urlsafe(48),
    )
    try:
        if request.link and linking is None:
            raise SignInFailed("not_signed_in")
        url = await provider.authorization_url(attempt)
    except SignInFailed as failure:
        return _turn_back(call, provider, failure)
    expires_at = call.node.accounts.clock() + FLOW_SECONDS
    flow = Flow(provider.name, attempt, request.next, request.invitation, linking, expires_at)
    set_cookie(call, _cookie_name(attempt.state), _seal(call).close(flow), COOKIE_PATH, FLOW_SECONDS)
    return _redirect(call, url)


# Providers add parameters of their own.
class Callback(Input, kw_only=True, forbid_unknown_fields=False):
    provider: Id
    state: str = ""
    code: str = ""
    error: str = ""


@service("GET", "/oauth/{provider}/callback", who=Who.PUBLIC, status=302)
async def finish_outside_sign_in(call: Call, request: Callback) -> Outcome[None]:
    """Where a provider sends the browser back. A failure goes on to `/sign-in?error=<code>`."""
    provider, accounts = _provider(call, request.provider), call.node.accounts
    try:
        flow = _take_flow(call, provider, request.state)
        if request.error or not request.code:
            code = "access_denied" if request.error == "access_denied" else "provider_error"
            raise SignInFailed(code, request.error[:200])
        profile = await provider.profile(flow.attempt, request.code)
        if not (profile.subject.isprintable() and 0 < len(profile.subject) <= 255):
            raise SignInFailed("provider_error", "The subject is not a usable id.")
        login = Login(provider.login_method, profile.subject)
        if flow.linking is None:
            user = await accounts.users.find(login.matches())
            if user is None:
                user = await _admit(call, flow.invitation, login, profile)
            remember(call, await accounts.sign_ins.begin(user))
        elif accounts.is_revoked(flow.linking.sign_in_id):
            raise SignInFailed("not_signed_in")
        elif not await accounts.users.link(login, flow.linking.actor.id):
            raise SignInFailed("already_linked")
    except SignInFailed as failure:
        return _turn_back(call, provider, failure)
    except AccountDisabled as refusal:
        return _turn_back(call, provider, SignInFailed(refusal.code))
    return _redirect(call, flow.next)


def _provider(call: Call, name: str) -> Provider:
    if name not in call.node.accounts.providers:
        raise NotFound
    return call.node.accounts.providers[name]


def _seal(call: Call) -> Seal[Flow]:
    return Seal(call.node.accounts.secret, "oauth", Flow)


def _cookie_name(state: str) -> str:
    """One for each attempt, so that two tabs do not spoil each other's."""
    return f"worldkeep_oauth_{digest(state)[:8]}"


def _take_flow(call: Call, provider: Provider, state: str) -> Flow:
    name = _cookie_name(state)
    try:
        flow = _seal(call).open(call.connection.cookies.get(name, ""))
    except Unauthorized:
        raise SignInFailed("invalid_state") from None
    set_cookie(call, name, "", COOKIE_PATH, 0)
    ours = flow.provider == provider.name and hmac.compare_digest(flow.attempt.state.encode(), state.encode())
    if not ours or flow.expires_at <= call.node.accounts.clock():
        raise SignInFailed("invalid_state")
    return flow


async def _admit(call: Call, invitation: str | None, login: Login, profile: Profile) -> User:
    try:
        admission = await admit_newcomer(call.node, invitation)
        return await call.node.accounts.users.ensure(
            login, _newcomer(call, profile), admission, address=call.address
        )
    except Refusal as refusal:
        if refusal.status >= 500:
            raise
        raise SignInFailed("rate_limited" if refusal.status == 429 else "invitation_required") from None


def _newcomer(call: Call, profile: Profile) -> User:
    """A provider's text has not been through the checks on a request, so what would fail them is dropped."""
    name = re.sub(r"[\x00-\x1f\ud800-\udfff]", "", profile.name or "").strip()
    email, avatar = profile.verified_email or "", profile.avatar_url or ""
    return new_user(
        name[: call.node.settings.limits.name_length] or "Player",
        email.lower() if email.isprintable() and 0 < len(email) <= 320 else None,
        avatar if avatar.isprintable() and len(avatar) <= 2048 and re.match(URL_PATTERN, avatar) else None,
    )


def _turn_back(call: Call, provider: Provider, failure: SignInFailed) -> Outcome[None]:
    if failure.reason:
        log.warning(
            "outside sign-in failed", provider=provider.name, error=failure.code, reason=failure.reason
        )
    return _redirect(call, f"/sign-in?error={failure.code}")


def _redirect(call: Call, url: str) -> Outcome[None]:
    call.response_headers.append((b"location", quote(url, safe="%/:=&?~#+!$,;'@()*[]").encode()))
    return Outcome(302, b"")

"""Registering, signing in and signing out."""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from server.api.call import Call, service
from server.api.cookies import REFRESH_COOKIE, forget, remember
from server.api.credentials import refuse_foreign_pages, require_allowed_origin
from server.auth.accounts.access_tokens import read_access_token
from server.auth.accounts.passwords import NewPassword, Password
from server.auth.accounts.service import STREAM_TOKEN_SECONDS
from server.auth.accounts.sign_ins import SignedIn
from server.auth.accounts.users import Email, Login, User, new_user
from server.auth.identity import Unauthorized
from server.features.accounts.guests import LINK_PREFIX, redeem_guest_link
from server.features.invitations import admit_newcomer
from server.storage.schema import users
from worlds.core.errors import Forbidden, NotFound
from worlds.core.ids import digest
from worlds.core.inputs import Input, InWorld, Name
from worlds.core.operations import Who

Secret = Annotated[str, Meta(min_length=1, max_length=2048)]


class Nothing(Input, kw_only=True):
    pass


class ProviderOption(Struct):
    name: str
    label: str


class SignInOptions(Struct):
    providers: list[ProviderOption]
    registration: Literal["open", "invitation"]


@service("GET", "/auth/options", who=Who.PUBLIC)
async def get_sign_in_options(call: Call, request: Nothing) -> SignInOptions:
    """The outside providers that this server offers, and who may register."""
    providers = [ProviderOption(each.name, each.label) for each in call.node.accounts.providers.values()]
    return SignInOptions(providers, call.node.settings.registration)


class Register(Input, kw_only=True):
    email: Email
    password: NewPassword
    display_name: Name
    invitation: Secret | None = None


@service("POST", "/auth/register", who=Who.PUBLIC, status=201)
async def register(call: Call, request: Register) -> SignedIn:
    """Makes an account and signs it in. An invitation permits `max_uses` accounts, to accept it later."""
    refuse_foreign_pages(call.scope, call.node.settings)
    admission = await admit_newcomer(call.node, request.invitation)
    accounts = call.node.accounts
    password_hash = await accounts.passwords.hash(request.password)
    user = await accounts.users.register(
        request.email, request.display_name, password_hash, admission, address=call.address
    )
    return remember(call, await accounts.sign_ins.begin(user))


class LogIn(Input, kw_only=True):
    email: Email
    password: Password


@service("POST", "/auth/login", who=Who.PUBLIC)
async def login(call: Call, request: LogIn) -> SignedIn:
    """Signs in with a password. The tokens come in the answer and as cookies."""
    refuse_foreign_pages(call.scope, call.node.settings)
    return remember(call, await call.node.accounts.log_in(request.email, request.password, call.address))


class FollowLink(Input, kw_only=True):
    token: Secret


@service("POST", "/auth/link", who=Who.PUBLIC)
async def login_by_link(call: Call, request: FollowLink) -> SignedIn:
    """Signs in with the secret of a link that a GM made for a guest, or that the demo printed."""
    refuse_foreign_pages(call.scope, call.node.settings)
    if request.token.startswith(LINK_PREFIX):
        user = await redeem_guest_link(call.node, request.token)
    else:
        user = await call.node.accounts.users.find(users.c.link_digest == digest(request.token))
    if user is None:
        raise Unauthorized("invalid_credentials", "This link no longer works. Use the newest one.")
    return remember(call, await call.node.accounts.sign_ins.begin(user))


class AskTestToken(Input, kw_only=True):
    username: Name


@service("POST", "/auth/test-token", who=Who.PUBLIC)
async def create_test_token(call: Call, request: AskTestToken) -> SignedIn:
    """Under `--dev` only: signs in a test user, who is made on first use."""
    if not call.node.settings.dev:
        raise NotFound
    refuse_foreign_pages(call.scope, call.node.settings)
    accounts = call.node.accounts
    user = await accounts.users.ensure(Login("test", request.username), new_user(request.username))
    return remember(call, await accounts.sign_ins.begin(user))


class Refresh(Input, kw_only=True):
    refresh_token: Secret | None = None


@service("POST", "/auth/refresh", who=Who.PUBLIC)
async def refresh(call: Call, request: Refresh) -> SignedIn:
    """Trades a refresh token, or the cookie's, for new tokens. Reuse after 10 s revokes the sign-in."""
    refuse_foreign_pages(call.scope, call.node.settings)
    return remember(call, await call.node.accounts.sign_ins.refresh(_refresh_token(call, request)))


class LogOut(Refresh, kw_only=True):
    everywhere: bool = False


class SignedOut(Struct):
    signed_out: bool = True


@service("POST", "/auth/logout", who=Who.PUBLIC)
async def logout(call: Call, request: LogOut) -> SignedOut:
    """Ends this sign-in, or all of the user's. Any of its tokens names it, even an expired access token."""
    refuse_foreign_pages(call.scope, call.node.settings)
    try:
        await call.node.accounts.sign_ins.end(await _sign_in_id(call, request), everywhere=request.everywhere)
    except Unauthorized:
        forget(call)
        raise
    forget(call)
    return SignedOut()


@service("GET", "/auth/me", who=Who.USER)
async def get_me(call: Call, request: Nothing) -> User:
    """The signed-in user."""
    user = await call.node.accounts.users.find(users.c.id == call.actor.id)
    if user is None:
        raise Unauthorized("token_revoked")
    return user


class SignInMethods(Struct):
    password: bool
    providers: list[str]


@service("GET", "/auth/methods", who=Who.USER)
async def get_sign_in_methods(call: Call, request: Nothing) -> SignInMethods:
    """Whether the caller has a password, and the names of the providers linked to their account."""
    accounts = call.node.accounts
    methods = await accounts.users.methods_of(call.actor.id)
    linked = [name for name, provider in accounts.providers.items() if provider.login_method in methods]
    return SignInMethods("email" in methods, linked)


class ChangePassword(Input, kw_only=True):
    current_password: Password
    new_password: NewPassword


@service("POST", "/auth/password", who=Who.USER)
async def change_password(call: Call, request: ChangePassword) -> User:
    """Changes the caller's password, and ends their other sign-ins."""
    assert call.identity is not None
    accounts = call.node.accounts
    row = await accounts.users.row(users.c.id == call.actor.id)
    if row is None or row.password_hash is None:
        raise Forbidden("This account signs in without a password.")
    user, _ = await accounts.check_password(row.email, request.current_password, call.address)
    await accounts.set_password(user.id, request.new_password, keep=call.identity.sign_in_id)
    return user


class StreamToken(Struct):
    token: str
    expires_in: int


@service("POST", "/worlds/{world_id}/stream-tokens", who=Who.MEMBER, scopes=("read",), status=201)
async def create_stream_token(call: Call, request: InWorld) -> StreamToken:
    """A token for `?token=`, which opens this world's streams for 60 s and does nothing else."""
    assert call.identity is not None
    return StreamToken(call.node.accounts.stream_token(call.identity, request.world_id), STREAM_TOKEN_SECONDS)


async def _sign_in_id(call: Call, request: Refresh) -> str:
    accounts = call.node.accounts
    if request.refresh_token is None:
        identity = call.identity
        scheme, _, bearer = call.connection.headers.get("authorization", "").partition(" ")
        if identity is None and scheme.lower() == "bearer":
            identity, _ = read_access_token(accounts.keys, bearer.strip())
        if identity is not None:
            if identity.sign_in_id is None:
                raise Forbidden("No agent may do this.")
            return identity.sign_in_id
    return await accounts.sign_ins.id_of(_refresh_token(call, request))


def _refresh_token(call: Call, request: Refresh) -> str:
    if request.refresh_token is not None:
        return request.refresh_token
    if not (token := call.connection.cookies.get(REFRESH_COOKIE)):
        raise Unauthorized("missing_token")
    require_allowed_origin(call.scope, call.node.settings)
    return token

"""Accounts, as the rest of the server uses them."""

import secrets
import time
from collections import OrderedDict
from typing import Any, Self

from msgspec import Struct
from sqlalchemy import exc, insert, update

from server.auth.accounts.access_tokens import read_access_token
from server.auth.accounts.clock import Clock, micros
from server.auth.accounts.keys import Keys, Seal, load_keys
from server.auth.accounts.passwords import Passwords
from server.auth.accounts.revocations import Revocations
from server.auth.accounts.sign_ins import SignedIn, SignIns
from server.auth.accounts.throttle import SignInThrottle
from server.auth.accounts.users import (
    EmailTaken,
    Login,
    User,
    Users,
    email_login,
    end_guesthood,
    new_email_login,
    new_user,
)
from server.auth.identity import Identity, Unauthorized
from server.auth.oauth.configuration import configured_providers
from server.settings import Settings
from server.storage.database import Database
from server.storage.schema import logins, sign_ins, users
from worlds.core.errors import Forbidden
from worlds.core.ids import digest
from worlds.core.seats import Actor

STREAM_TOKEN_SECONDS = 60
CACHED_TOKENS = 20_000


class StreamPass(Struct, array_like=True):
    world_id: str
    actor: Actor
    sign_in_id: str | None
    expires_at: float


class Accounts:
    """Users, their sign-ins and their tokens. Nodes on one database accept the same tokens."""

    def __init__(self, database: Database, settings: Settings, keys: Keys, clock: Clock) -> None:
        self.clock = clock
        self.keys = keys
        self.secret = keys.secret
        """Stable, and the same on every node."""
        self.providers = configured_providers(settings)
        self.users = Users(database, clock, settings.limits.registrations if settings.rate_limit else None)
        self.passwords = Passwords()
        self.revocations = Revocations(database, clock)
        self.revocation_listeners = self.revocations.listeners
        """Each is called with the ids of sign-ins that this node has just ended or learned have ended."""
        self.sign_ins = SignIns(database, clock, keys, self.revocations, limited=bool(settings.rate_limit))
        self._database = database
        self._revoked = self.revocations.ids
        self._guesses = SignInThrottle(
            database, clock, settings.limits.failed_sign_ins if settings.rate_limit else None
        )
        self._stream_seal = Seal(keys.secret, "stream", StreamPass)
        self._verified: OrderedDict[str, tuple[Identity, float]] = OrderedDict()

    @classmethod
    async def open(cls, database: Database, settings: Settings, clock: Clock = time.time) -> Self:
        accounts = cls(database, settings, await load_keys(database), clock)
        await accounts.poll_revocations()
        return accounts

    def identify(self, token: str) -> Identity:
        """Whom an access token stands for. Its signature is checked once and remembered."""
        known = self._verified.get(token)
        if known is None:
            known = self._verified[token] = read_access_token(self.keys, token)
            if len(self._verified) > CACHED_TOKENS:
                self._verified.popitem(last=False)
        identity, expires_at = known
        if expires_at <= self.clock():
            raise Unauthorized("token_expired")
        if identity.sign_in_id in self._revoked:
            raise Unauthorized("token_revoked")
        return identity

    def stream_token(self, identity: Identity, world_id: str) -> str:
        expires_at = round(self.clock() + STREAM_TOKEN_SECONDS, 3)
        return self._stream_seal.close(StreamPass(world_id, identity.actor, identity.sign_in_id, expires_at))

    async def identify_stream_token(self, token: str, world_id: str) -> Identity:
        """Whether the caller still has a seat in that world is not checked here."""
        held = self._stream_seal.open(token)
        if held.world_id != world_id:
            raise Unauthorized("invalid_token_claims", "This stream token is for another world.")
        if held.expires_at <= self.clock():
            raise Unauthorized("token_expired")
        if self.is_revoked(held.sign_in_id):
            raise Unauthorized("token_revoked")
        return Identity(held.actor, held.sign_in_id)

    def is_revoked(self, sign_in_id: str | None) -> bool:
        return sign_in_id in self._revoked

    async def poll_revocations(self) -> None:
        await self.revocations.poll()

    def jwks(self) -> dict[str, Any]:
        return {"keys": [self.keys.jwk()]}

    def public_key_pem(self) -> bytes:
        return self.keys.public_pem

    async def log_in(self, email: str, password: str, address: str) -> SignedIn:
        user, password_hash = await self.check_password(email, password, address)
        return await self.sign_ins.begin(user, password_hash=password_hash)

    async def check_password(self, email: str, password: str, address: str) -> tuple[User, str]:
        """The owner of an email and their password's hash. A wrong guess counts against `address`."""
        login = email_login(email)
        await self._guesses.allow(login.name, address)
        row = await self.users.row(login.matches())
        if not await self.passwords.verify(password, row.password_hash if row else None) or row is None:
            await self._guesses.count_failure(login.name, address)
            raise Unauthorized("invalid_credentials")
        # Of many guesses sent at once, a right one beyond the limit must answer as the wrong ones do.
        await self._guesses.allow(login.name, address)
        return User.from_row(row), row.password_hash

    async def set_password(self, user_id: str, password: str, *, keep: str | None = None) -> None:
        """Also ends all of the user's sign-ins but `keep`."""
        password_hash = await self.passwords.hash(password)
        async with self._database.write() as connection:
            await connection.execute(update(users).filter_by(id=user_id).values(password_hash=password_hash))
            others = sign_ins.c.user_id == user_id, sign_ins.c.id != keep
            ended = await self.revocations.record(connection, *others)
        self.revocations.learn(ended)

    async def is_guest(self, user_id: str) -> bool:
        return bool(await self.users.guests_among([user_id]))

    async def add_credentials(self, user_id: str, email: str, password: str, *, keep: str | None) -> User:
        """Makes a guest a full user, and ends all their sign-ins but `keep`."""
        login, row = new_email_login(email), await self.users.row(users.c.id == user_id)
        refusal = Forbidden("This account already has a way of its own to sign in.")
        if row is None or not row.guest:
            raise refusal
        credentials = {"email": login.name, "password_hash": await self.passwords.hash(password)}
        try:
            async with self._database.write() as connection:
                if not await end_guesthood(connection, user_id):
                    raise refusal
                await connection.execute(insert(logins), {**login._asdict(), "user_id": user_id})
                await connection.execute(update(users).filter_by(id=user_id).values(credentials))
                others = sign_ins.c.user_id == user_id, sign_ins.c.id != keep
                ended = await self.revocations.record(connection, *others)
        except exc.IntegrityError:
            raise EmailTaken from None
        self.revocations.learn(ended)
        return User(user_id, login.name, row.display_name, row.avatar_url)

    async def sign_out(self, user_id: str) -> None:
        """Ends all of the user's sign-ins."""
        async with self._database.write() as connection:
            ended = await self.revocations.record(connection, sign_ins.c.user_id == user_id)
        self.revocations.learn(ended)

    async def set_disabled(self, user_id: str, disabled: bool) -> None:
        """Disabling also ends all of the user's sign-ins."""
        since, ended = micros(self.clock()) if disabled else None, []
        async with self._database.write() as connection:
            await connection.execute(update(users).filter_by(id=user_id).values(disabled_at=since))
            if disabled:
                ended = await self.revocations.record(connection, sign_ins.c.user_id == user_id)
        self.revocations.learn(ended)

    async def ensure_user(self, key: str, display_name: str) -> User:
        """A user of the server's own making, who has no password and signs in by link."""
        return await self.users.ensure(Login("key", key), new_user(display_name))

    async def make_sign_in_link(self, user_id: str) -> str:
        """A secret for `POST /auth/link`. It works until the next one is made for this user."""
        secret = secrets.token_urlsafe(24)
        async with self._database.write() as connection:
            await connection.execute(update(users).filter_by(id=user_id).values(link_digest=digest(secret)))
        return secret

"""Sign-ins: each is one chain of refresh tokens, and ends as a whole."""

import secrets
from typing import Any

from msgspec import Struct
from sqlalchemy import ColumnElement, Row, delete, insert, select, update
from sqlalchemy.ext.asyncio import AsyncConnection

from server.auth.accounts.access_tokens import ACCESS_SECONDS, issue_access_token
from server.auth.accounts.clock import Clock, micros
from server.auth.accounts.keys import Keys
from server.auth.accounts.revocations import Revocations
from server.auth.accounts.users import User, user_row
from server.auth.allowances import Allowance
from server.auth.identity import AccountDisabled, Unauthorized
from server.storage.database import Database
from server.storage.schema import refresh_tokens, sign_ins, users
from worlds.core.errors import RateLimited
from worlds.core.ids import digest

REFRESH_SECONDS = 7 * 24 * 3600
# A guest has no password to sign in with again. No browser keeps a cookie for longer.
GUEST_REFRESH_SECONDS = 400 * 24 * 3600
REUSE_SECONDS = 10
"""For how long a used refresh token still works, since two tabs may send it at once."""
# A stream may outlive its sign-in's tokens, and signing out everywhere finds it through this row.
KEPT_AFTER_EXPIRY_SECONDS = 90 * 24 * 3600
SWEEP_SECONDS = 3600
# Each refresh token is a row for two weeks. An open tab needs about a hundred a day.
TOKENS_PER_DAY = 5_000


class SignedIn(Struct):
    access_token: str
    refresh_token: str
    expires_in: int
    user: User


def refresh_seconds(user: User) -> int:
    return GUEST_REFRESH_SECONDS if user.guest else REFRESH_SECONDS


class SignIns:
    """Stores only digests of refresh tokens. One used again after `REUSE_SECONDS` ends its sign-in."""

    def __init__(
        self, database: Database, clock: Clock, keys: Keys, revocations: Revocations, *, limited: bool = False
    ) -> None:
        self._tokens = Allowance(TOKENS_PER_DAY, TOKENS_PER_DAY, clock) if limited else None
        self._database = database
        self._clock = clock
        self._keys = keys
        self._revocations = revocations
        self._swept_at = 0.0

    async def begin(self, user: User, *, password_hash: str | None = None) -> SignedIn:
        """With `password_hash`, only if that is still the user's: it may change while it is being checked."""
        sign_in_id, now = secrets.token_urlsafe(12), self._clock()
        async with self._database.write() as connection:
            account = select(users.c.password_hash, users.c.disabled_at).filter_by(id=user.id)
            found = (await connection.execute(account.with_for_update(read=True))).first()
            if found is None or password_hash not in (None, found.password_hash):
                raise Unauthorized("invalid_credentials")
            if found.disabled_at is not None:
                raise AccountDisabled
            self._count_token(user.id)
            row = {"id": sign_in_id, "user_id": user.id, "expires_at": micros(now + refresh_seconds(user))}
            await connection.execute(insert(sign_ins), row)
            refresh_token = await self._add_refresh_token(connection, user, sign_in_id, now)
        return self._signed_in(user, sign_in_id, refresh_token, now)

    async def refresh(self, token: str) -> SignedIn:
        # Timed on arrival, so that waiting for a busy database cannot make a second tab look like a thief.
        now = self._clock()
        async with self._database.write() as connection:
            row = await self._by_refresh_token(connection, token, now)
            this_sign_in = sign_ins.c.id == row.sign_in_id
            if row.used_at is not None and row.used_at < micros(now - REUSE_SECONDS):
                ended = await self._revocations.record(connection, this_sign_in)
            else:
                ended = None
                self._count_token(row.user_id)
                if row.used_at is None:
                    used = update(refresh_tokens).filter_by(digest=row.digest)
                    # A guest's used tokens would otherwise pile up for more than a year.
                    expires_at = min(row.expires_at, micros(now + REFRESH_SECONDS))
                    await connection.execute(
                        used.values(used_at=micros(self._clock()), expires_at=expires_at)
                    )
                found = await user_row(connection, users.c.id == row.user_id)
                assert found is not None
                owner = User.from_row(found)
                longer = update(sign_ins).where(this_sign_in)
                await connection.execute(longer.values(expires_at=micros(now + refresh_seconds(owner))))
                successor = await self._add_refresh_token(connection, owner, row.sign_in_id, now)
        if ended is not None:
            self._revocations.learn(ended)
            raise Unauthorized("token_revoked", "This refresh token was used before. Sign in again.")
        return self._signed_in(owner, row.sign_in_id, successor, now)

    async def id_of(self, refresh_token: str) -> str:
        async with self._database.read() as connection:
            return str((await self._by_refresh_token(connection, refresh_token, self._clock())).sign_in_id)

    async def end(self, sign_in_id: str, *, everywhere: bool = False) -> None:
        """Revokes a sign-in, or all of its user's. One that is over has no say over the others."""
        which: ColumnElement[bool] = sign_ins.c.id == sign_in_id
        async with self._database.write() as connection:
            if everywhere:
                live = sign_ins.c.revoked_at.is_(None), sign_ins.c.expires_at > micros(self._clock())
                user_id = await connection.scalar(select(sign_ins.c.user_id).where(which, *live))
                if user_id is None:
                    raise Unauthorized("token_revoked")
                which = sign_ins.c.user_id == user_id
            ended = await self._revocations.record(connection, which)
        self._revocations.learn(ended)

    def forget_the_idle(self) -> None:
        if self._tokens:
            self._tokens.forget_the_idle()

    def _count_token(self, user_id: str) -> None:
        if self._tokens and (seconds := self._tokens.take(user_id)):
            message = f"An account may sign in or refresh {TOKENS_PER_DAY:,} times a day."
            raise RateLimited(message, seconds, limit="sign_ins", maximum=TOKENS_PER_DAY)

    async def _by_refresh_token(self, connection: AsyncConnection, token: str, now: float) -> Row[Any]:
        found = (
            select(refresh_tokens, sign_ins.c.user_id, sign_ins.c.revoked_at)
            .join(sign_ins, sign_ins.c.id == refresh_tokens.c.sign_in_id)
            .where(refresh_tokens.c.digest == digest(token))
        )
        row = (await connection.execute(found.with_for_update())).first()
        if row is None:
            raise Unauthorized("invalid_credentials", "This is not a refresh token of this server.")
        if row.revoked_at is not None:
            raise Unauthorized("token_revoked")
        if row.expires_at <= micros(now):
            raise Unauthorized("token_expired")
        return row

    async def _add_refresh_token(
        self, connection: AsyncConnection, user: User, sign_in_id: str, now: float
    ) -> str:
        token, expires_at = secrets.token_urlsafe(32), micros(now + refresh_seconds(user))
        row = {"digest": digest(token), "sign_in_id": sign_in_id, "expires_at": expires_at}
        await connection.execute(insert(refresh_tokens), row)
        if now - self._swept_at > SWEEP_SECONDS:
            self._swept_at = now
            for table, kept in ((refresh_tokens, REFRESH_SECONDS), (sign_ins, KEPT_AFTER_EXPIRY_SECONDS)):
                await connection.execute(delete(table).where(table.c.expires_at < micros(now - kept)))
        return token

    def _signed_in(self, user: User, sign_in_id: str, refresh_token: str, now: float) -> SignedIn:
        access_token = issue_access_token(self._keys, user, sign_in_id, now)
        return SignedIn(access_token, refresh_token, ACCESS_SECONDS, user)

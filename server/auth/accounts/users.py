"""Users, and the logins by which they are found."""

import secrets
import unicodedata
from collections.abc import Sequence
from typing import Annotated, Any, NamedTuple

from msgspec import Meta, Struct
from sqlalchemy import ColumnElement, Row, delete, exc, exists, insert, select, update
from sqlalchemy.ext.asyncio import AsyncConnection

from server.auth.accounts.clock import Clock, micros
from server.auth.accounts.throttle import count_registration
from server.storage.database import Database, upsert
from server.storage.schema import admissions, logins, users
from worlds.core.errors import Conflict, Invalid
from worlds.core.ids import digest

Email = Annotated[str, Meta(min_length=1, max_length=320)]


GUEST = "guest"
"""The method of the login that makes a user a guest. It goes when they get a way of their own to sign in."""
GUEST_LINK = "guest link"
IDS_PER_QUERY = 2_000


class User(Struct, frozen=True, omit_defaults=True):
    id: str
    email: str | None
    display_name: str
    avatar_url: str | None
    guest: bool = False

    @classmethod
    def from_row(cls, row: Row[Any]) -> "User":
        return cls(row.id, row.email, row.display_name, row.avatar_url, bool(row.guest))


class Login(NamedTuple):
    method: str
    name: str

    def matches(self) -> ColumnElement[bool]:
        owner = select(logins.c.user_id).filter_by(method=self.method, name=self.name)
        return users.c.id == owner.scalar_subquery()


class Admission(NamedTuple):
    """An invitation's leave to make an account, which it gives at most `limit` times."""

    invitation_id: str
    limit: int


def email_login(email: str) -> Login:
    return Login("email", unicodedata.normalize("NFC", email.strip().lower()))


def new_email_login(email: str) -> Login:
    login = email_login(email)
    mailbox, _, domain = login.name.rpartition("@")
    if not (mailbox and domain and login.name.isprintable()) or " " in login.name or "@" in mailbox:
        raise Invalid("email", "An email address looks like name@example.org.")
    return login


class EmailTaken(Conflict):
    def __init__(self) -> None:
        super().__init__("email_taken", "There is already an account with this email.")


def new_user(
    display_name: str, email: str | None = None, avatar_url: str | None = None, *, guest: bool = False
) -> User:
    return User(secrets.token_hex(12), email, display_name, avatar_url, guest)


async def user_row(connection: AsyncConnection, which: ColumnElement[bool]) -> Row[Any] | None:
    is_guest = exists().where(logins.c.user_id == users.c.id, logins.c.method == GUEST).label("guest")
    return (await connection.execute(select(users, is_guest).where(which))).first()


async def end_guesthood(connection: AsyncConnection, user_id: str) -> bool:
    """False if the user was no guest. Their sign-in link goes too."""
    own = delete(logins).filter_by(user_id=user_id)
    await connection.execute(own.filter_by(method=GUEST_LINK))
    return bool((await connection.execute(own.filter_by(method=GUEST))).rowcount)


class Users:
    """An account that is made for an `address` counts against that address's limit, if there is one."""

    def __init__(self, database: Database, clock: Clock, per_address: int | None = None) -> None:
        self._per_address = per_address
        self._database = database
        self._clock = clock

    async def row(self, which: ColumnElement[bool]) -> Row[Any] | None:
        async with self._database.read() as connection:
            return await user_row(connection, which)

    async def find(self, which: ColumnElement[bool]) -> User | None:
        row = await self.row(which)
        return None if row is None else User.from_row(row)

    async def register(
        self,
        email: str,
        display_name: str,
        password_hash: str,
        admission: Admission | None = None,
        *,
        address: str | None = None,
    ) -> User:
        login = new_email_login(email)
        user = new_user(display_name, login.name)
        if not await self._add(login, user, password_hash, admission, address):
            raise EmailTaken
        return user

    async def ensure(
        self, login: Login, newcomer: User, admission: Admission | None = None, *, address: str | None = None
    ) -> User:
        """The user of `login`, who is `newcomer` if there was none."""
        while (user := await self.find(login.matches())) is None:
            if await self._add(login, newcomer, None, admission, address):
                return newcomer
        return user

    async def link(self, login: Login, user_id: str) -> bool:
        """Lets `login` sign a user in. False if it belongs to someone else."""
        try:
            async with self._database.write() as connection:
                await connection.execute(insert(logins), {**login._asdict(), "user_id": user_id})
                await end_guesthood(connection, user_id)
        except exc.IntegrityError:
            owner = await self.find(login.matches())
            return owner is not None and owner.id == user_id
        return True

    async def rename(self, user_id: str, display_name: str) -> User | None:
        async with self._database.write() as connection:
            await connection.execute(update(users).filter_by(id=user_id).values(display_name=display_name))
        return await self.find(users.c.id == user_id)

    async def erase(self, user_id: str) -> None:
        """End the user's sign-ins first. Their rows stay for a while, so that other nodes learn of that."""
        async with self._database.write() as connection:
            await connection.execute(delete(logins).filter_by(user_id=user_id))
            await connection.execute(delete(users).filter_by(id=user_id))

    async def guests_among(self, user_ids: Sequence[str]) -> list[str]:
        guests: list[str] = []
        async with self._database.read() as connection:
            for start in range(0, len(user_ids), IDS_PER_QUERY):
                among = logins.c.user_id.in_(user_ids[start : start + IDS_PER_QUERY])
                found = await connection.execute(select(logins.c.user_id, logins.c.method).where(among))
                guests += [user_id for user_id, method in found if method == GUEST]
        return sorted(guests)

    async def set_guest_link(self, user_id: str, token: str) -> None:
        async with self._database.write() as connection:
            await connection.execute(select(users.c.id).filter_by(id=user_id).with_for_update())
            await connection.execute(delete(logins).filter_by(user_id=user_id, method=GUEST_LINK))
            link = {"method": GUEST_LINK, "name": digest(token), "user_id": user_id}
            await connection.execute(insert(logins), link)

    async def take_guest_link(self, token: str) -> str | None:
        """Whose link it was. Of several who bring it at once, one is told."""
        link = logins.c.method == GUEST_LINK, logins.c.name == digest(token)
        async with self._database.write() as connection:
            user_id: str | None = await connection.scalar(select(logins.c.user_id).where(*link))
            taken = await connection.execute(delete(logins).where(*link))
        return user_id if taken.rowcount else None

    async def methods_of(self, user_id: str) -> set[str]:
        async with self._database.read() as connection:
            return set(await connection.scalars(select(logins.c.method).filter_by(user_id=user_id)))

    async def _add(
        self,
        login: Login,
        user: User,
        password_hash: str | None,
        admission: Admission | None,
        address: str | None,
    ) -> bool:
        row = {
            "id": user.id,
            "email": user.email,
            "display_name": user.display_name,
            "avatar_url": user.avatar_url,
            "password_hash": password_hash,
            "created_at": micros(self._clock()),
        }
        try:
            async with self._database.write() as connection:
                await connection.execute(insert(logins), {**login._asdict(), "user_id": user.id})
                await connection.execute(insert(users), row)
                if admission is not None:
                    await _count(connection, admission)
                if address is not None and self._per_address is not None:
                    await count_registration(connection, address, self._clock(), self._per_address)
        except exc.IntegrityError:
            return False
        return True


async def _count(connection: AsyncConnection, admission: Admission) -> None:
    """One statement tests and counts, so the database settles a race, also between nodes."""
    counted = await connection.execute(
        upsert(connection, admissions)
        .values(invitation_id=admission.invitation_id, accounts=1)
        .on_conflict_do_update(
            index_elements=[admissions.c.invitation_id],
            set_={"accounts": admissions.c.accounts + 1},
            where=admissions.c.accounts < admission.limit,
        ),
        execution_options={"preserve_rowcount": True},
    )
    if not counted.rowcount:
        message = "This invitation has made all its accounts. Sign in, or ask the GM for a new one."
        raise Conflict("invitation_used_up", message)

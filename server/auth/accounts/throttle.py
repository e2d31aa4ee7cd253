"""The limits on wrong passwords and new accounts. Counted in the database, they hold across nodes."""

import ipaddress
import math

from sqlalchemy import delete, func, insert, select
from sqlalchemy.ext.asyncio import AsyncConnection

from server.auth.accounts.clock import Clock, micros
from server.storage.database import Database
from server.storage.schema import failed_sign_ins, registrations
from worlds.core.errors import RateLimited
from worlds.core.ids import digest

WINDOW_SECONDS = 60
REGISTRATION_WINDOW_SECONDS = 3600
ACCOUNTS_PER_ADDRESS = 10
"""Over all accounts together, an address may fail this many times the limit."""


class SignInThrottle:
    """Counts by account and address together, so that a stranger cannot lock an owner out."""

    def __init__(self, database: Database, clock: Clock, limit: int | None) -> None:
        self._database = database
        self._clock = clock
        self._limit = limit

    async def allow(self, account: str, address: str) -> None:
        """Refuses a caller who has used up their guesses."""
        if self._limit is not None:
            async with self._database.read() as connection:
                await self._check(connection, digest(account), _network(address), self._limit)

    async def count_failure(self, account: str, address: str) -> None:
        """Also refuses if the guesses ran out while this one was being checked."""
        if self._limit is None:
            return
        account, address, now = digest(account), _network(address), self._clock()
        async with self._database.write() as connection:
            if self._database.is_shared:
                await connection.execute(select(func.pg_advisory_xact_lock(func.hashtext(address))))
            await self._check(connection, account, address, self._limit)
            stale = failed_sign_ins.c.at <= micros(now - WINDOW_SECONDS)
            await connection.execute(delete(failed_sign_ins).where(stale))
            failure = {"account": account, "address": address, "at": micros(now)}
            await connection.execute(insert(failed_sign_ins), failure)

    async def _check(self, connection: AsyncConnection, account: str, address: str, limit: int) -> None:
        since = micros(self._clock() - WINDOW_SECONDS)
        recent = select(failed_sign_ins).filter_by(address=address).where(failed_sign_ins.c.at > since)
        everyone = (await connection.execute(recent.order_by(failed_sign_ins.c.at))).all()
        own = [failure for failure in everyone if failure.account == account]
        for failures, most in ((own, limit), (everyone, limit * ACCOUNTS_PER_ADDRESS)):
            if failures and len(failures) >= most:
                seconds = math.ceil((failures[-most].at - since) / 1_000_000)
                message = f"Too many failed sign-ins: the limit is {most} a minute. Wait {seconds} s."
                raise RateLimited(message, seconds, limit="failed_sign_ins", maximum=most)


async def count_registration(connection: AsyncConnection, address: str, now: float, limit: int) -> None:
    """Call it in the transaction that makes the account, so that only accounts that are made count."""
    address, since = digest(_network(address)), micros(now - REGISTRATION_WINDOW_SECONDS)
    if connection.dialect.name == "postgresql":
        await connection.execute(select(func.pg_advisory_xact_lock(func.hashtext(address))))
    recent = select(registrations.c.at).filter_by(address=address).where(registrations.c.at > since)
    oldest = await connection.scalar(recent.order_by(registrations.c.at.desc()).offset(limit - 1).limit(1))
    if oldest is not None:
        seconds = math.ceil((oldest - since) / 1_000_000)
        message = f"One address may make {limit} accounts an hour. Wait {math.ceil(seconds / 60)} min."
        raise RateLimited(message, seconds, limit="registrations", maximum=limit)
    await connection.execute(delete(registrations).where(registrations.c.at <= since))
    await connection.execute(insert(registrations), {"address": address, "at": micros(now)})


def _network(address: str) -> str:
    """One IPv6 customer holds a whole /64."""
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return address
    return str(parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False))

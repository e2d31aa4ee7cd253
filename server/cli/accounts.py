"""The operator's commands for accounts."""

import asyncio
import sys
from typing import Any

import click
import msgspec

from server.auth.accounts.passwords import NewPassword
from server.auth.accounts.service import Accounts
from server.auth.accounts.users import Email, email_login
from server.cli.options import storage_options
from server.settings import Settings
from server.storage.migrating import open_database
from worlds.core.errors import Refusal
from worlds.core.inputs import Name


@click.command("reset-password")
@click.argument("email")
@storage_options
def reset_password(settings: Settings, email: str) -> None:
    """Set an account's password and sign it out everywhere.

    The password is asked for, or read from standard input. The server may be running.
    """

    async def reset() -> None:
        async with open_database(settings.database_url, create=False) as database:
            accounts = await Accounts.open(database, settings)
            user = await accounts.users.find(email_login(_checked(email, Email, "email")).matches())
            if user is None:
                raise click.ClickException(f"No account signs in with the email {email}.")
            await accounts.set_password(user.id, _ask_password())

    _run(reset())
    click.echo(f"{email} has a new password and is signed out everywhere.")


@click.command("create-account")
@click.argument("email")
@click.argument("display_name")
@storage_options
def create_account(settings: Settings, email: str, display_name: str) -> None:
    """Make an account, such as the first on a server that needs invitations.

    The password is asked for, or read from standard input. The server may be running.
    """

    async def create(email: str, display_name: str, password: str) -> None:
        async with open_database(settings.database_url) as database:
            accounts = await Accounts.open(database, settings)
            await accounts.users.register(email, display_name, await accounts.passwords.hash(password))

    _run(create(_checked(email, Email, "email"), _checked(display_name, Name, "name"), _ask_password()))
    click.echo(f"{email} can now sign in.")


def _ask_password() -> str:
    if sys.stdin.isatty():
        password = click.prompt("New password", hide_input=True, confirmation_prompt=True)
    else:
        line = sys.stdin.buffer.readline().rstrip(b"\r\n")
        try:
            # A file or a pipe on Windows is as likely to be UTF-8, perhaps with a mark, as in its code page.
            password = line.decode("utf-8-sig")
        except UnicodeDecodeError:
            password = line.decode(sys.stdin.encoding, sys.stdin.errors or "strict")
    return _checked(password, NewPassword, "password")


def _checked(text: str, rule: Any, what: str) -> str:
    try:
        msgspec.json.decode(msgspec.json.encode(text), type=rule)
    except (msgspec.ValidationError, UnicodeError) as failure:
        raise click.ClickException(f"That {what} cannot be used: {failure}.") from None
    return text


def _run(work: Any) -> None:
    try:
        asyncio.run(work)
    except Refusal as refusal:
        raise click.ClickException(refusal.message) from None

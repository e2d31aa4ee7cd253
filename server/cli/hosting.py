"""`worldkeep users` and `worldkeep worlds`. Each imports its work late, so that --help starts quickly."""

import asyncio

import click

from server.cli.options import storage_options
from server.settings import Settings

_yes = click.option("--yes", is_flag=True, help="Do not ask first.")


@click.group()
def users() -> None:
    """List, disable, enable and delete accounts. The server may be running."""


@click.group()
def worlds() -> None:
    """List and delete worlds. The server may be running."""


@users.command("list")
@storage_options
def list_users(settings: Settings) -> None:
    """List the accounts, those whose worlds store most first."""
    from server.cli import tenants

    click.echo(asyncio.run(tenants.table_of_users(settings)))


@users.command()
@click.argument("user")
@storage_options
def disable(settings: Settings, user: str) -> None:
    """Sign an account, given by email or id, out everywhere and keep it out. Its worlds go on."""
    from server.cli import tenants

    click.echo(f"{asyncio.run(tenants.set_disabled(settings, user, True))} is signed out and cannot sign in.")


@users.command()
@click.argument("user")
@storage_options
def enable(settings: Settings, user: str) -> None:
    """Let a disabled account sign in again."""
    from server.cli import tenants

    click.echo(f"{asyncio.run(tenants.set_disabled(settings, user, False))} can sign in.")


@users.command("delete")
@click.argument("user")
@_yes
@storage_options
def delete_user(settings: Settings, user: str, yes: bool) -> None:
    """Delete an account, given by email or id, and the worlds that it owns, for good."""
    from server.cli import tenants

    removal, consequences = asyncio.run(tenants.plan_removing_user(settings, user))
    _confirm(consequences, yes)
    asyncio.run(tenants.remove(settings, removal))
    click.echo("Deleted.")


@worlds.command("list")
@storage_options
def list_worlds(settings: Settings) -> None:
    """List the worlds, the largest first."""
    from server.cli import tenants

    click.echo(asyncio.run(tenants.table_of_worlds(settings)))


@worlds.command("delete")
@click.argument("world")
@_yes
@storage_options
def delete_world(settings: Settings, world: str, yes: bool) -> None:
    """Delete a world, given by id or name, for good."""
    from server.cli import tenants

    removal, consequences = asyncio.run(tenants.plan_removing_world(settings, world))
    _confirm(consequences, yes)
    asyncio.run(tenants.remove(settings, removal))
    click.echo("Deleted.")


def _confirm(consequences: str, yes: bool) -> None:
    click.echo(consequences)
    if not yes:
        click.confirm("This cannot be undone. Go on?", abort=True)

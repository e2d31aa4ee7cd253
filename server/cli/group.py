"""Every subcommand of `worldkeep`."""

from typing import Any

import click

from server.cli import accounts, archives, check, compact, copy, hosting, npc, recover, serve
from server.settings import StartupError
from worlds.core.errors import Refusal


class _PlainErrors(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (StartupError, Refusal) as error:
            raise click.ClickException(str(error)) from None


COMMANDS = (
    serve.serve,
    npc.npc,
    check.check,
    compact.compact,
    recover.recover,
    archives.backup,
    archives.export,
    archives.import_,
    copy.copy_to_postgres,
    accounts.create_account,
    accounts.reset_password,
)


@click.group(cls=_PlainErrors, commands=(*COMMANDS, hosting.users, hosting.worlds))
@click.version_option(package_name="worldkeep")
def main() -> None:
    """A realtime server for tabletop game worlds."""

from typing import Any

import click

from server.settings import StartupError
from worlds.core.errors import Refusal


class _PlainErrors(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (StartupError, Refusal) as error:
            raise click.ClickException(str(error)) from None


@click.group(cls=_PlainErrors)
@click.version_option(package_name="worldkeep")
def main() -> None:
    """A realtime server for tabletop game worlds."""

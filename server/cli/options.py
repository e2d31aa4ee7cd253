"""Flags and environment variables, made from the fields of `Settings` and `Limits`."""

from collections.abc import Callable, Collection
from functools import wraps
from typing import Any, get_args

import click
import msgspec
from msgspec import inspect, structs

from server.settings import Settings, StartupError
from worlds.core.limits import Limits

Command = Callable[..., Any]
LIMIT_PREFIX = "max_"


def _option(name: str, field: structs.FieldInfo) -> Callable[[Command], Command]:
    annotation, meta, *_ = get_args(field.type)
    shape = inspect.type_info(annotation)
    if isinstance(shape, inspect.UnionType):
        shape = shape.types[0]
    variable = f"WORLDKEEP_{name.upper()}"
    details: dict[str, Any] = {"default": field.default, "show_default": bool(field.default)}
    if isinstance(shape, inspect.BoolType):
        details["is_flag"] = True
    elif isinstance(shape, inspect.VarTupleType):
        details["multiple"] = True
    elif isinstance(shape, inspect.LiteralType):
        details["type"] = click.Choice(shape.values)
    elif name.startswith(LIMIT_PREFIX):
        details["type"] = click.IntRange(1, 2**53)
    else:
        details["type"] = {inspect.IntType: int, inspect.FloatType: float}.get(type(shape), str)
    flag = "--" + name.replace("_", "-")
    return click.option(flag, name, envvar=variable, show_envvar=True, help=meta.description, **details)


def settings_options(only: Collection[str] | None = None) -> Callable[[Command], Command]:
    """Gives a command the flags for some settings, or all, and hands it `settings`."""
    fields = {field.name: field for field in structs.fields(Settings) if field.name != "limits"}
    fields |= {LIMIT_PREFIX + field.name: field for field in structs.fields(Limits)}
    fields = {name: field for name, field in fields.items() if only is None or name in only}

    def decorate(command: Command) -> Command:
        @wraps(command)
        def with_settings(**values: Any) -> Any:
            given = {name: values.pop(name) for name in fields}
            limits = {fields[name].name: given.pop(name) for name in fields if name.startswith(LIMIT_PREFIX)}
            try:
                settings = msgspec.convert(given | {"limits": limits}, Settings)
            except msgspec.ValidationError as error:
                problem, _, name = str(error).partition(" - at `$.")
                raise StartupError(f"--{name.rstrip('`').replace('_', '-')}: {problem}") from None
            return command(settings=settings, **values)

        for name, field in reversed(fields.items()):
            _option(name, field)(with_settings)
        return with_settings

    return decorate


storage_options = settings_options(("data", "database"))

"""Reads times and spans in the forms that programs send them in."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time

import msgspec

from worlds.core.inputs import Time

TIME_FORMS = "a time with its zone, as 2030-01-31T18:00:00Z, a date, as 2030-01-31, or Unix time in seconds"

_PART = r"(?:([0-9]{1,15}(?:[.,][0-9]{1,9})?)%s)?"
_DURATION = re.compile(
    rf"P(?=.)(?:([0-9]{{1,9}})Y)?(?:([0-9]{{1,9}})M)?{_PART % 'W'}{_PART % 'D'}"
    rf"(?:T(?=.){_PART % 'H'}{_PART % 'M'}{_PART % 'S'})?",
    re.IGNORECASE,
)
# As Unix seconds, 20300131 would quietly be a day in 1970.
_COMPACT_DATE = re.compile(r"\A([0-9]{4})([0-9]{2})([0-9]{2})\Z")
_TO_THE_MINUTE = re.compile(r"\A[0-9-]{10}[Tt ][0-9]{2}:[0-9]{2}(?=[Zz+-])")
_SECONDS_IN = (7 * 86_400, 86_400, 3_600, 60, 1)


def read_time(given: object, *, end_of_day: bool = True) -> datetime | None:
    """The moment that one of `TIME_FORMS` means. A date is a day in UTC."""
    if isinstance(given, str):
        given = _TO_THE_MINUTE.sub(r"\g<0>:00", _COMPACT_DATE.sub(r"\1-\2-\3", given))
    with suppress(msgspec.ValidationError):
        return datetime.combine(msgspec.convert(given, date), time.max if end_of_day else time.min, UTC)
    with suppress(msgspec.ValidationError):
        moment: datetime = msgspec.convert(given, Time, strict=False)
        return moment
    return None


def read_duration(text: str) -> tuple[int, float]:
    """The months and the seconds of an ISO 8601 duration. They stay apart, as months differ in length."""
    if not (found := _DURATION.fullmatch(text)):
        raise ValueError(text)
    years, months, *parts = found.groups("0")
    seconds = sum(float(part.replace(",", ".")) * size for part, size in zip(parts, _SECONDS_IN, strict=True))
    return 12 * int(years) + int(months), seconds

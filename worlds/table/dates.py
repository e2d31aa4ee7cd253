"""The date in the game: a day, or a moment if the GM gave a time of day."""

import calendar
from datetime import UTC, date, datetime, time, timedelta

from worlds.core.errors import Invalid
from worlds.core.inputs import Count, Input
from worlds.core.times import read_duration


class Span(Input, kw_only=True):
    days: Count = 0
    weeks: Count = 0
    months: Count = 0
    years: Count = 0
    hours: Count = 0
    minutes: Count = 0
    seconds: Count = 0


def as_span(by: int | str | Span) -> Span:
    """From a number of days, or an ISO 8601 duration."""
    if not isinstance(by, str):
        return Span(days=by) if isinstance(by, int) else by
    try:
        months, seconds = read_duration(by)
    except ValueError:
        raise Invalid("by", "Write the span as a number of days, or like P1D, P2M or PT8H.") from None
    return Span(months=months, seconds=round(seconds))


def normal_date(text: str) -> str:
    try:
        return _write(_read(text))
    except (ValueError, OverflowError):
        raise Invalid("current_date", "Write the date as 1492-03-21, or as 1492-03-21T18:00:00Z.") from None


def advance(text: str, by: Span) -> str:
    """Months and years come first, and stop at a shorter month's last day. Hours make a day a moment."""
    start = _read(text)
    year, month = divmod(start.year * 12 + start.month - 1 + by.months + 12 * by.years, 12)
    try:
        rest = timedelta(by.days, by.seconds, minutes=by.minutes, hours=by.hours, weeks=by.weeks)
        if rest.seconds and not isinstance(start, datetime):
            start = datetime.combine(start, time.min, UTC)
        day = min(start.day, calendar.monthrange(year, month + 1)[1])
        return _write(start.replace(year, month + 1, day) + rest)
    except (ValueError, OverflowError):
        raise Invalid("by", "The calendar ends with the year 9999.") from None


def days_between(earlier: str, later: str) -> float:
    """Negative if `later` is the earlier. A day counts from its first moment."""
    start, end = (
        day if isinstance(day, datetime) else datetime.combine(day, time.min, UTC)
        for day in (_read(earlier), _read(later))
    )
    return (end - start) / timedelta(days=1)


def _read(text: str) -> date:
    if len(text) <= len("1492-03-21"):
        return date.fromisoformat(text)
    moment = datetime.fromisoformat(text)
    return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)


def _write(day: date) -> str:
    return day.isoformat().replace("+00:00", "Z")

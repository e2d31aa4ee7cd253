"""The real clock and real chance, as the rules get them."""

import secrets
from datetime import UTC, datetime

from worlds.core.limits import Limits

# An id that starts with a dash would read as a flag on a command line.
_ALPHANUMERIC = str.maketrans("-_", "xX")


class SystemEnvironment:
    def __init__(self, limits: Limits, public_url: str) -> None:
        self.limits = limits
        self.public_url = public_url
        self._chance = secrets.SystemRandom()

    def now(self) -> datetime:
        return datetime.now(UTC)

    def random_text(self, length: int) -> str:
        return secrets.token_urlsafe(length)[:length].translate(_ALPHANUMERIC)

    def randint(self, low: int, high: int) -> int:
        return self._chance.randint(low, high)

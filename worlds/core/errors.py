"""Refusals: the ways a request can be turned down."""

from typing import Any

from msgspec import Struct


class ErrorBody(Struct):
    """The body of every failed request."""

    error: str
    message: str
    details: dict[str, Any]
    correlation_id: str


class Refusal(Exception):
    """A request that is turned down. The message and details may name only what the caller sees."""

    def __init__(self, status: int, code: str, message: str, /, **details: Any) -> None:
        super().__init__(message)
        self.status = status
        self.code = code
        self.message = message
        self.details = details

    @property
    def by_game_rule(self) -> bool:
        """Whether a retry must hear the same refusal, even if the world has changed since."""
        return self.status in (402, 409, 423)

    def body(self, correlation_id: str) -> ErrorBody:
        return ErrorBody(self.code, self.message, self.details, correlation_id)


class Invalid(Refusal):
    def __init__(self, field: str, message: str, /, **details: Any) -> None:
        super().__init__(422, "validation_error", message, field=field, **details)


class NotFound(Refusal):
    """Raised alike for what does not exist and what the caller may not see, so it names neither."""

    def __init__(self) -> None:
        super().__init__(404, "not_found", "There is no such thing, or it is out of your sight.")


class Forbidden(Refusal):
    def __init__(self, message: str, /, **details: Any) -> None:
        super().__init__(403, "forbidden", message, **details)


class Conflict(Refusal):
    """A refusal by the game rule that `code` names."""

    def __init__(self, code: str, message: str, /, **details: Any) -> None:
        super().__init__(409, code, message, **details)


class TooLarge(Refusal):
    def __init__(self, what: str, limit: str, maximum_bytes: int) -> None:
        message = f"{what} is larger than the limit of {maximum_bytes:,} bytes."
        super().__init__(413, "too_large", message, limit=limit, maximum=maximum_bytes)


class RateLimited(Refusal):
    def __init__(self, message: str, /, retry_after: int = 1, **details: Any) -> None:
        super().__init__(429, "rate_limited", message, retry_after=retry_after, **details)

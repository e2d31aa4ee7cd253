"""Whoever a token stands for, and the ways a token or a password is turned down."""

from __future__ import annotations

from dataclasses import dataclass

from worlds.core.errors import Refusal
from worlds.core.seats import Actor

MESSAGES = {
    "missing_token": "Sign in first.",
    "invalid_token_format": "This is not a token of the kind needed here.",
    "invalid_token_signature": "This token was not signed by this server.",
    "invalid_token_claims": "This token is meant for something else.",
    "missing_token_id": "This token has no id.",
    "missing_user_id": "This token names no user.",
    "token_expired": "This token has expired.",
    "token_revoked": "This sign-in has ended. Sign in again.",
    "invalid_credentials": "The email or the password is wrong.",
}


class Unauthorized(Refusal):
    def __init__(self, code: str, message: str | None = None) -> None:
        super().__init__(401, code, message or MESSAGES[code])


class AccountDisabled(Refusal):
    def __init__(self) -> None:
        super().__init__(403, "account_disabled", "The operator of this server has disabled this account.")


@dataclass(frozen=True, slots=True)
class Identity:
    """Whoever a token stands for."""

    actor: Actor
    sign_in_id: str | None = None
    """The sign-in whose revocation ends this caller's streams. Agents have none."""

"""The ways a token or a password is turned down."""

from worlds.core.errors import Refusal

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

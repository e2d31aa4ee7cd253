"""Access tokens: RS256 JWTs that name a user and a sign-in."""

import secrets

import jwt

from server.auth.accounts.keys import Keys
from server.auth.accounts.users import User
from server.auth.identity import Identity, Unauthorized
from worlds.core.seats import Actor

ACCESS_SECONDS = 15 * 60
# Not the server's URL: the nodes of a cluster have several, and an operator may change it.
ISSUER = AUDIENCE = "worldkeep"


def issue_access_token(keys: Keys, user: User, sign_in_id: str, now: float) -> str:
    claims = {
        "iss": ISSUER,
        "aud": AUDIENCE,
        "sub": user.id,
        "iat": int(now),
        "exp": int(now) + ACCESS_SECONDS,
        "jti": secrets.token_urlsafe(12),
        "sid": sign_in_id,
        "name": user.display_name,
    }
    return jwt.encode(claims, keys.private, "RS256", headers={"kid": keys.id})


def read_access_token(keys: Keys, token: str) -> tuple[Identity, float]:
    """Whom a genuine token stands for, and until when. Expiry and revocation are the caller's to check."""
    try:
        claims = jwt.decode(
            token,
            keys.public,
            ["RS256"],
            issuer=ISSUER,
            audience=AUDIENCE,
            options={"require": ["iat", "exp"], "verify_exp": False, "verify_iat": False},
        )
    except (jwt.InvalidSignatureError, jwt.InvalidAlgorithmError):
        raise Unauthorized("invalid_token_signature") from None
    except (jwt.DecodeError, UnicodeError, RecursionError):
        raise Unauthorized("invalid_token_format") from None
    except jwt.PyJWTError:
        raise Unauthorized("invalid_token_claims") from None
    if not claims.get("jti"):
        raise Unauthorized("missing_token_id")
    if not claims.get("sub"):
        raise Unauthorized("missing_user_id")
    match claims:
        case {"sub": str(user_id), "name": str(name), "sid": str(sign_in_id), "exp": int(expires_at)}:
            return Identity(Actor("user", user_id, name), sign_in_id), expires_at
    raise Unauthorized("invalid_token_claims")

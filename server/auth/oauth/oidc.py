"""Any OpenID Connect provider, found by discovery."""

import time
from dataclasses import dataclass
from typing import Any

import jwt
import msgspec
from msgspec import Struct

from server.auth.oauth.exchange import fetch, talking_to
from server.auth.oauth.provider import Attempt, Profile, Provider, SignInFailed

SCOPE = "openid email profile"
ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA"]
DISCOVERY_SECONDS = 3600
CLOCK_SKEW_SECONDS = 120


class Discovery(Struct):
    issuer: str
    authorization_endpoint: str
    token_endpoint: str
    jwks_uri: str
    userinfo_endpoint: str | None = None
    token_endpoint_auth_methods_supported: tuple[str, ...] = ("client_secret_basic",)


class Claims(Struct):
    sub: str
    name: str | None = None
    preferred_username: str | None = None
    email: str | None = None
    email_verified: bool | str | None = None
    picture: str | None = None


@dataclass(eq=False)
class OpenIdProvider(Provider):
    _discovery: Discovery | None = None
    _discovered_at: float = 0

    async def authorization_url(self, attempt: Attempt) -> str:
        async with talking_to(self, attempt, SCOPE) as client:
            endpoint = (await self._discover(client)).authorization_endpoint
            url, _ = client.create_authorization_url(
                endpoint, attempt.state, attempt.verifier, nonce=attempt.nonce
            )
            return str(url)

    async def profile(self, attempt: Attempt, code: str) -> Profile:
        async with talking_to(self, attempt, SCOPE) as client:
            discovery = await self._discover(client)
            # Fetched for every sign-in, so a provider may change its keys at any time.
            keys = await fetch(client, discovery.jwks_uri, dict[str, Any])
            basic = "client_secret_basic" in discovery.token_endpoint_auth_methods_supported
            token = await client.fetch_token(
                discovery.token_endpoint,
                auth=client.client_auth("client_secret_basic" if basic else "client_secret_post"),
                code=code,
                code_verifier=attempt.verifier,
            )
            claims = read_id_token(
                token.get("id_token"), keys, discovery.issuer, self.client_id, attempt.nonce
            )
            if discovery.userinfo_endpoint and not (claims.name and claims.email):
                details = await fetch(client, discovery.userinfo_endpoint, Claims)
                if details.sub == claims.sub:
                    claims = details
        email = claims.email if claims.email_verified in (True, "true") else None
        name = claims.name or claims.preferred_username or (claims.email or "").partition("@")[0]
        return Profile(claims.sub, name, email, claims.picture)

    async def _discover(self, client: Any) -> Discovery:
        if self._discovery is None or time.monotonic() - self._discovered_at > DISCOVERY_SECONDS:
            issuer = self.url.rstrip("/")
            discovery = await fetch(client, f"{issuer}/.well-known/openid-configuration", Discovery)
            if discovery.issuer.rstrip("/") != issuer:
                raise SignInFailed("provider_error", f"{self.url} says its issuer is {discovery.issuer}.")
            self._discovery, self._discovered_at = discovery, time.monotonic()
        return self._discovery


def read_id_token(token: Any, key_set: dict[str, Any], issuer: str, client_id: str, nonce: str) -> Claims:
    """The claims of an ID token that this provider made for this client and this attempt."""
    key_id = jwt.get_unverified_header(token).get("kid")
    for key in jwt.PyJWKSet.from_dict(key_set).keys:
        if key.public_key_use != "enc" and key_id in (None, key.key_id):
            break
    else:
        raise jwt.InvalidTokenError("The ID token is signed with an unknown key")
    claims = jwt.decode(
        token,
        key.key,
        ALGORITHMS,
        issuer=issuer,
        audience=client_id,
        leeway=CLOCK_SKEW_SECONDS,
        options={"require": ["sub", "exp", "nonce"]},
    )
    if claims["nonce"] != nonce or claims.get("azp", client_id) != client_id:
        raise jwt.InvalidTokenError("The ID token was made for another sign-in")
    return msgspec.convert(claims, Claims)

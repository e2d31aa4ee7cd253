"""Any OpenID Connect provider, found by discovery."""

import re
import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, urlsplit

import httpx2
import jwt
import msgspec
from authlib.integrations.httpx_client import OAuth2ClientAuth
from msgspec import Struct, structs

from server.auth.oauth.exchange import fetch, talking_to
from server.auth.oauth.provider import Attempt, Profile, Provider, SignInFailed

SCOPE = "openid email profile"
# Discord refuses the standard scope `profile`.
SCOPES_BY_HOST = {"discord.com": "openid email identify"}
ANY_TENANT = "{tenantid}"
TENANT_ID = r"[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}"
ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA"]
DISCOVERY_SECONDS = 3600
CLOCK_SKEW_SECONDS = 120


class Discovery(Struct):
    issuer: str
    authorization_endpoint: str
    token_endpoint: str
    jwks_uri: str
    userinfo_endpoint: str | None = None
    scopes_supported: tuple[str, ...] | None = None
    token_endpoint_auth_methods_supported: tuple[str, ...] = ("client_secret_basic",)


class Claims(Struct):
    sub: str
    name: str | None = None
    nickname: str | None = None
    preferred_username: str | None = None
    email: str | None = None
    email_verified: bool | str | None = None
    picture: str | None = None

    def filled_from(self, other: "Claims") -> "Claims":
        """Adds what is missing. Whether an email is verified counts only beside that very email."""
        merged = Claims(
            *(mine or theirs for mine, theirs in zip(*map(structs.astuple, (self, other)), strict=True))
        )
        verdicts = (each.email_verified for each in (self, other) if each.email == merged.email)
        merged.email_verified = next((verdict for verdict in verdicts if verdict is not None), None)
        return merged


@dataclass(eq=False)
class OpenIdProvider(Provider):
    """Believes only ID tokens that the configured issuer signed for this client and this attempt."""

    scope: str | None = None
    _discovery: Discovery | None = None
    _discovered_at: float = 0

    async def authorization_url(self, attempt: Attempt) -> str:
        async with talking_to(self, attempt, SCOPE) as client:
            discovery = await self._discover(client)
            scope = self.scope or usual_scope(discovery)
            url, _ = client.create_authorization_url(
                discovery.authorization_endpoint,
                attempt.state,
                attempt.verifier,
                nonce=attempt.nonce,
                scope=scope,
            )
            return str(url)

    async def profile(self, attempt: Attempt, code: str) -> Profile:
        async with talking_to(self, attempt, SCOPE) as client:
            discovery = await self._discover(client)
            # Fetched for every sign-in, so a provider may change its keys at any time.
            keys = await fetch(client, discovery.jwks_uri, dict[str, Any])
            auth = client.client_auth("client_secret_post")
            if "client_secret_basic" in discovery.token_endpoint_auth_methods_supported:
                # RFC 6749, section 2.3.1, has both form-encoded first, which authlib leaves out.
                auth = OAuth2ClientAuth(quote(self.client_id, safe=""), quote(self.client_secret, safe=""))
            token = await client.fetch_token(
                discovery.token_endpoint,
                auth=auth,
                code=code,
                code_verifier=attempt.verifier,
            )
            claims = read_id_token(
                token.get("id_token"), keys, discovery.issuer, self.client_id, attempt.nonce
            )
            subject = claims.sub
            if ANY_TENANT in discovery.issuer:
                # A subject is unique only within its tenant.
                subject = f"{_tenant_of(token['id_token'])}/{subject}"
            complete = claims.name and claims.email and claims.email_verified is not None
            if discovery.userinfo_endpoint and not complete:
                # The ID token has said who this is, and the scopes may not reach any further.
                with suppress(httpx2.HTTPStatusError, msgspec.DecodeError):
                    details = await fetch(client, discovery.userinfo_endpoint, Claims)
                    if details.sub == claims.sub:
                        claims = claims.filled_from(details)
        email = claims.email if claims.email_verified in (True, "true") else None
        name = (
            claims.name
            or claims.preferred_username
            or claims.nickname
            or (claims.email or "").partition("@")[0]
        )
        return Profile(subject, name, email, claims.picture)

    async def _discover(self, client: Any) -> Discovery:
        if self._discovery is None or time.monotonic() - self._discovered_at > DISCOVERY_SECONDS:
            issuer = self.url.rstrip("/")
            discovery = await fetch(client, f"{issuer}/.well-known/openid-configuration", Discovery)
            if not may_call_itself(issuer, discovery.issuer.rstrip("/")):
                raise SignInFailed("provider_error", f"{self.url} says its issuer is {discovery.issuer}.")
            self._discovery, self._discovered_at = discovery, time.monotonic()
        return self._discovery


def usual_scope(discovery: Discovery) -> str:
    offered = discovery.scopes_supported or ()
    if "identify" in offered and "profile" not in offered:
        return SCOPES_BY_HOST["discord.com"]
    return SCOPES_BY_HOST.get(urlsplit(discovery.issuer).netloc, SCOPE)


def may_call_itself(configured: str, issuer: str) -> bool:
    """Entra answers for `common` with a pattern of issuers, and for a tenant's name with its id."""
    if issuer == configured:
        return True
    alias = re.fullmatch(r"(\w+://[^/]+)/(common|organizations|consumers|[^/]+\.[^/]+)/v2\.0", configured)
    if alias is None:
        return False
    tenant = re.escape(ANY_TENANT) if alias[2] in ("common", "organizations") else TENANT_ID
    return re.fullmatch(rf"{re.escape(alias[1])}/{tenant}/v2\.0", issuer) is not None


def _tenant_of(token: Any) -> str:
    tenant = jwt.decode(token, options={"verify_signature": False}).get("tid")
    if not (isinstance(tenant, str) and re.fullmatch(TENANT_ID, tenant)):
        raise jwt.InvalidTokenError("The ID token names no tenant")
    return tenant


def read_id_token(token: Any, key_set: dict[str, Any], issuer: str, client_id: str, nonce: str) -> Claims:
    """The claims of an ID token that this provider made for this client and this attempt."""
    key_id = jwt.get_unverified_header(token).get("kid")
    for key in jwt.PyJWKSet.from_dict(key_set).keys:
        if key.public_key_use != "enc" and key_id in (None, key.key_id):
            break
    else:
        raise jwt.InvalidTokenError("The ID token is signed with an unknown key")
    if ANY_TENANT in issuer:
        tenant = _tenant_of(token)
        issuer = issuer.replace(ANY_TENANT, tenant)
        # The tenants share one key set, in which a key may be for one of them alone.
        owners = (each.get("issuer", issuer) for each in key_set["keys"] if each.get("kid") == key.key_id)
        if issuer not in (str(owner).replace(ANY_TENANT, tenant) for owner in owners):
            raise jwt.InvalidTokenError("The ID token is signed with another tenant's key")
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

"""Providers that depart from the usual OpenID Connect, played by a stand-in."""

import time
from base64 import b64decode
from urllib.parse import parse_qsl, unquote_plus, urlsplit

import jwt
import pytest
from cryptography.hazmat.primitives.asymmetric import ec
from jwt.algorithms import ECAlgorithm

from server.auth.oauth.configuration import configured_providers
from server.auth.oauth.oidc import Discovery, may_call_itself, usual_scope
from server.auth.oauth.provider import Attempt, Profile, SignInFailed
from server.settings import Settings, StartupError
from tests.support.stand_ins import StandIn

KEY = ec.generate_private_key(ec.SECP256R1())
CLIENT, SECRET = "urn:worldkeep", "a+b/c=%41 é€"
ATTEMPT = Attempt("http://127.0.0.1/back", "state", "nonce", "v" * 43)
TENANT, OTHER_TENANT = (f"{digit * 8}-1111-2222-3333-444444444444" for digit in "ab")


class Issuer(StandIn):
    def __init__(self):
        self.discovery, self.key, self.claims, self.userinfo = {}, {}, {}, None

    def answer(self, request):
        if request.path.endswith("/openid-configuration"):
            endpoints = ("authorization_endpoint", "token_endpoint", "userinfo_endpoint", "jwks_uri")
            return 200, {
                "issuer": self.url,
                **{name: f"{self.url}/{name}" for name in endpoints},
                **self.discovery,
            }
        if request.path == "/jwks_uri":
            return 200, {
                "keys": [{**ECAlgorithm.to_jwk(KEY.public_key(), as_dict=True), "kid": "k", **self.key}]
            }
        if request.path == "/userinfo_endpoint":
            return (403, {}) if self.userinfo is None else (200, {"sub": "7", **self.userinfo})
        sent = b64decode(request.headers["authorization"].removeprefix("Basic ")).decode().split(":", 1)
        if list(map(unquote_plus, sent)) != [CLIENT, SECRET]:
            return 401, {"error": "invalid_client"}
        claims = {"iss": self.url, "aud": CLIENT, "sub": "7", "nonce": "nonce", "exp": time.time() + 600}
        token = jwt.encode(claims | self.claims, KEY, "ES256", headers={"kid": "k"})
        return 200, {"access_token": "a", "token_type": "Bearer", "id_token": token}

    def provider(self, path="", **more):
        client = {"oidc_client_id": (CLIENT,), "oidc_client_secret": (SECRET,)}
        return configured_providers(Settings(oidc_issuer=(self.url + path,), **client, **more))["oidc"]


@pytest.fixture
def issuer():
    with Issuer() as stand_in:
        yield stand_in


async def test_scopes_follow_the_provider_unless_they_are_set(issuer):
    async def asked(**settings):
        url = await issuer.provider(**settings).authorization_url(ATTEMPT)
        return dict(parse_qsl(urlsplit(url).query))["scope"]

    assert await asked() == "openid email profile"
    issuer.discovery = {"scopes_supported": ["openid", "identify", "email"]}
    assert await asked(oidc_scope=("default",)) == "openid email identify"
    assert await asked(oidc_scope=("identify, guilds",)) == "openid identify guilds"
    assert usual_scope(Discovery("https://discord.com", "", "", "")) == "openid email identify"
    with pytest.raises(StartupError, match="--oidc-scope"):
        issuer.provider(oidc_scope=("email", "profile"))


@pytest.mark.parametrize(
    ("claims", "userinfo", "profile"),
    [
        ({}, {"nickname": "Lia", "email": "l@x", "email_verified": True}, ("Lia", "l@x", None)),
        ({"email": "l@x", "email_verified": True, "picture": "p"}, {"name": "Lia"}, ("Lia", "l@x", "p")),
        ({"name": "Lia", "email": "l@x"}, {"email": "l@x", "email_verified": True}, ("Lia", "l@x", None)),
        ({"email": "boss@x"}, {"email": "l@x", "email_verified": True}, ("boss", None, None)),
        ({"email_verified": True}, {"email": "boss@x"}, ("boss", None, None)),
        ({"name": "Lia"}, {"sub": "8", "email": "l@x", "email_verified": True}, ("Lia", None, None)),
        ({"name": "Lia"}, None, ("Lia", None, None)),
    ],
)
async def test_an_awkward_secret_signs_in_and_claims_are_merged(issuer, claims, userinfo, profile):
    issuer.claims, issuer.userinfo = claims, userinfo
    assert await issuer.provider().profile(ATTEMPT, "code") == Profile("7", *profile)


async def test_entra_common_believes_a_token_only_for_its_own_tenant(issuer):
    pattern, own, other = (f"{issuer.url}/{tenant}/v2.0" for tenant in ("{tenantid}", TENANT, OTHER_TENANT))
    issuer.discovery, issuer.key, issuer.claims = (
        {"issuer": pattern},
        {"issuer": pattern},
        {"iss": own, "tid": TENANT},
    )
    provider = issuer.provider("/common/v2.0")
    assert (await provider.profile(ATTEMPT, "code")).subject == f"{TENANT}/7"
    for key, iss, tid in [(pattern, other, TENANT), (pattern, pattern, "{tenantid}"), (other, own, TENANT)]:
        issuer.key, issuer.claims = {"issuer": key}, {"iss": iss, "tid": tid}
        with pytest.raises(SignInFailed):
            await provider.profile(ATTEMPT, "code")


@pytest.mark.parametrize(
    ("configured", "issuer_named", "allowed"),
    [
        ("a/organizations", "a/{tenantid}", True),
        ("a/consumers", f"a/{TENANT}", True),
        ("a/guild.example", f"a/{TENANT}", True),
        ("a/guild.example", "a/{tenantid}", False),
        (f"a/{TENANT}", "a/{tenantid}", False),
        (f"a/{TENANT}", f"a/{OTHER_TENANT}", False),
        ("a/common", "b/{tenantid}", False),
    ],
)
def test_only_an_alias_may_name_another_issuer(configured, issuer_named, allowed):
    assert may_call_itself(f"https://{configured}/v2.0", f"https://{issuer_named}/v2.0") is allowed

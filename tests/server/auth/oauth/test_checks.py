"""What is refused without asking a provider: a bad ID token, and bad settings."""

import time

import jwt
import pytest
from cryptography.hazmat.primitives.asymmetric import ec
from jwt.algorithms import ECAlgorithm

from server.auth.oauth.configuration import configured_providers
from server.auth.oauth.oidc import read_id_token
from server.settings import Settings, StartupError

KEY, OTHER_KEY = (ec.generate_private_key(ec.SECP256R1()) for _ in range(2))
KEY_SET = {"keys": [{**ECAlgorithm.to_jwk(KEY.public_key(), as_dict=True), "kid": "one"}]}


def read(key=KEY, algorithm="ES256", kid="one", **changes):
    claims = {"iss": "issuer", "aud": "client", "sub": "mira", "nonce": "n", "exp": time.time() + 600}
    token = jwt.encode({**claims, **changes}, key, algorithm, headers={"kid": kid})
    return read_id_token(token, KEY_SET, "issuer", "client", "n")


@pytest.mark.parametrize(
    "fault",
    [
        *({claim: "other"} for claim in ("iss", "aud", "azp", "nonce", "kid")),
        {"exp": 1},
        {"key": OTHER_KEY},
        {"key": None, "algorithm": "none"},
    ],
)
def test_an_id_token_must_be_for_this_very_sign_in(fault):
    assert read().sub == "mira"
    with pytest.raises(jwt.PyJWTError):
        read(**fault)


def oidc(*issuers, **settings):
    secrets = ("x",) * len(issuers)
    return {"oidc_issuer": issuers, "oidc_client_id": secrets, "oidc_client_secret": secrets, **settings}


@pytest.mark.parametrize(
    ("settings", "told"),
    [
        ({"oidc_issuer": ("https://id.example",)}, "--oidc-client-id"),
        ({"github_client_id": "x"}, "--github-client-secret"),
        (oidc("http://id.example"), "https://"),
        (oidc("https://a.example", "https://b.example", oidc_name=("Same", "same")), "of its own"),
    ],
)
def test_a_half_set_provider_stops_the_start(settings, told):
    with pytest.raises(StartupError, match=told):
        configured_providers(Settings(**settings))

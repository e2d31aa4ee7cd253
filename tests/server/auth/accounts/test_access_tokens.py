import jwt
import pytest

from server.auth.accounts.access_tokens import issue_access_token, read_access_token
from server.auth.accounts.keys import Keys, _new_private_pem
from server.auth.accounts.users import new_user
from worlds.core.errors import Refusal


@pytest.fixture(scope="module")
def keys():
    return Keys(_new_private_pem(), b"secret")


@pytest.fixture
def claims(keys):
    token = issue_access_token(keys, new_user("Mira"), "sign-in", 1_000)
    return jwt.decode(token, options={"verify_signature": False})


def refusal_of(keys, token):
    with pytest.raises(Refusal) as refusal:
        read_access_token(keys, token)
    assert refusal.value.status == 401
    return refusal.value.code


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"jti": None}, "missing_token_id"),
        ({"sub": None}, "missing_user_id"),
        ({"iss": "other"}, "invalid_token_claims"),
        ({"aud": "other"}, "invalid_token_claims"),
        ({"exp": None}, "invalid_token_claims"),
        ({"exp": "soon"}, "invalid_token_claims"),
        ({"sid": None}, "invalid_token_claims"),
    ],
)
def test_a_token_with_a_wrong_claim_is_refused_by_name(keys, claims, changes, code):
    changed = {name: value for name, value in {**claims, **changes}.items() if value is not None}
    assert refusal_of(keys, jwt.encode(changed, keys.private, "RS256")) == code


def test_only_this_servers_key_signs_tokens(keys, claims):
    for key, algorithm in ((_new_private_pem(), "RS256"), (None, "none"), ("k" * 32, "HS256")):
        assert refusal_of(keys, jwt.encode(claims, key, algorithm)) == "invalid_token_signature"


@pytest.mark.parametrize("text", ["", "abc", "a.b.c", "é.é.é", "\udcff", "W10.W10.W10"])
def test_text_that_is_no_token_is_refused(keys, text):
    assert refusal_of(keys, text) == "invalid_token_format"

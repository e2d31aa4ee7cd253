"""The keys that all nodes share, and what they sign."""

import asyncio
import hashlib
import hmac
import secrets
from base64 import urlsafe_b64decode, urlsafe_b64encode
from contextlib import suppress
from typing import Any, Generic, TypeVar

import msgspec
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from jwt.algorithms import RSAAlgorithm
from sqlalchemy import exc, insert, select

from server.auth.identity import Unauthorized
from server.storage.database import Database
from server.storage.schema import signing_keys

T = TypeVar("T")


class Keys:
    def __init__(self, private_pem: bytes, secret: bytes) -> None:
        private = serialization.load_pem_private_key(private_pem, password=None)
        assert isinstance(private, rsa.RSAPrivateKey)
        self.private = private
        self.public = private.public_key()
        self.public_pem = self.public.public_bytes(
            serialization.Encoding.PEM, serialization.PublicFormat.SubjectPublicKeyInfo
        )
        self.id = hashlib.sha256(self.public_pem).hexdigest()[:16]
        self.secret = secret

    def jwk(self) -> dict[str, Any]:
        jwk = RSAAlgorithm.to_jwk(self.public, as_dict=True)
        return {"kty": "RSA", "use": "sig", "alg": "RS256", "kid": self.id, "n": jwk["n"], "e": jwk["e"]}


async def load_keys(database: Database) -> Keys:
    """Makes the keys at first start. Of nodes that start together, the first to commit wins."""
    while True:
        async with database.read() as connection:
            row = (await connection.execute(select(signing_keys))).first()
        if row is not None:
            return Keys(row.private_pem, row.secret)
        private_pem = await asyncio.to_thread(_new_private_pem)
        with suppress(exc.IntegrityError):
            async with database.write() as connection:
                made = {"number": 1, "private_pem": private_pem, "secret": secrets.token_bytes(32)}
                await connection.execute(insert(signing_keys), made)


def _new_private_pem() -> bytes:
    return rsa.generate_private_key(public_exponent=65537, key_size=2048).private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )


class Seal(Generic[T]):
    """Signs values for one purpose, into URL-safe text that anyone can read and nobody can alter."""

    def __init__(self, secret: bytes, purpose: str, value_type: type[T]) -> None:
        self._key = hmac.digest(secret, purpose.encode(), "sha256")
        self._prefix = f"{purpose}_"
        self._decode = msgspec.json.Decoder(value_type).decode

    def close(self, value: T) -> str:
        body = urlsafe_b64encode(msgspec.json.encode(value)).decode().rstrip("=")
        return f"{self._prefix}{body}.{self._sign(body)}"

    def open(self, text: str) -> T:
        if not (text.isascii() and text.startswith(self._prefix)):
            raise Unauthorized("invalid_token_format")
        body, _, signature = text.removeprefix(self._prefix).partition(".")
        if not hmac.compare_digest(signature, self._sign(body)):
            raise Unauthorized("invalid_token_signature")
        return self._decode(urlsafe_b64decode(body + "=="))

    def _sign(self, body: str) -> str:
        return hmac.digest(self._key, body.encode(), "sha256")[:20].hex()

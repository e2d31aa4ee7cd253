"""The HTTP client that talks to a provider."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any, TypeVar

import httpx2
import jwt
import msgspec
from authlib.common.errors import AuthlibBaseError
from authlib.integrations.httpx_client import AsyncOAuth2Client

from server.auth.oauth.provider import Attempt, Provider, SignInFailed

T = TypeVar("T")
PATIENCE_SECONDS = 15


@asynccontextmanager
async def talking_to(provider: Provider, attempt: Attempt, scope: str) -> AsyncIterator[Any]:
    """An authlib client. Whatever goes wrong with the provider inside the block becomes `SignInFailed`."""
    try:
        async with (
            asyncio.timeout(PATIENCE_SECONDS),
            AsyncOAuth2Client(
                provider.client_id,
                provider.client_secret,
                scope=scope,
                redirect_uri=attempt.redirect_uri,
                code_challenge_method="S256",
                timeout=PATIENCE_SECONDS,
                leeway=0,
            ) as client,
        ):
            yield client
    except (httpx2.TransportError, TimeoutError) as failure:
        raise SignInFailed("provider_unavailable", repr(failure)) from None
    except (
        httpx2.HTTPError,
        httpx2.InvalidURL,
        AuthlibBaseError,
        jwt.PyJWTError,
        ValueError,
        TypeError,
    ) as failure:
        raise SignInFailed("provider_error", f"{type(failure).__name__}: {failure}") from None


async def fetch(client: Any, url: str, answer_type: type[T]) -> T:
    """Sends the access token if the client has one by now."""
    response = await client.request("GET", url, withhold_token=not client.token)
    return msgspec.json.decode(response.raise_for_status().content, type=answer_type)

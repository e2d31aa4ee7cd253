"""GitHub, which speaks OAuth but not OpenID Connect."""

from contextlib import suppress

import httpx2
from msgspec import Struct

from server.auth.oauth.exchange import fetch, talking_to
from server.auth.oauth.provider import Attempt, Profile, Provider

SCOPE = "user:email"


class Account(Struct):
    id: int
    login: str
    name: str | None = None
    avatar_url: str | None = None


class Address(Struct):
    email: str
    primary: bool
    verified: bool


class GitHubProvider(Provider):
    async def authorization_url(self, attempt: Attempt) -> str:
        async with talking_to(self, attempt, SCOPE) as client:
            endpoint = f"{self.url}/login/oauth/authorize"
            return str(client.create_authorization_url(endpoint, attempt.state, attempt.verifier)[0])

    async def profile(self, attempt: Attempt, code: str) -> Profile:
        api = "https://api.github.com" if self.url == "https://github.com" else f"{self.url}/api/v3"
        addresses: list[Address] = []
        async with talking_to(self, attempt, SCOPE) as client:
            await client.fetch_token(
                f"{self.url}/login/oauth/access_token",
                auth=client.client_auth("client_secret_post"),
                code=code,
                code_verifier=attempt.verifier,
            )
            account = await fetch(client, f"{api}/user", Account)
            # The profile leaves a private email out. The person may also withhold this list.
            with suppress(httpx2.HTTPStatusError):
                addresses = await fetch(client, f"{api}/user/emails", list[Address])
        email = next((address.email for address in addresses if address.primary and address.verified), None)
        return Profile(str(account.id), account.name or account.login, email, account.avatar_url)

"""A caller who keeps cookies, as a browser does."""

import secrets

import httpx

from tests.support.users import API
from tests.support.waiting import PATIENCE_SECONDS

PASSWORD = "correct horse"


def new_account(**fields):
    """A body for /auth/register."""
    return {
        "email": f"{secrets.token_hex(6)}@example.org",
        "password": PASSWORD,
        "display_name": "Mira",
        **fields,
    }


class CookieJar(httpx.Client):
    """Paths are relative to /api/v1."""

    def __init__(self, server):
        super().__init__(base_url=server.url + API, timeout=PATIENCE_SECONDS, trust_env=False, verify=False)
        self.origin = server.url

    def command(self, path, body=None):
        """A POST from one of the server's own pages."""
        return self.post(path, json=body, headers={"origin": self.origin})

    def me(self):
        """Who is signed in, or None."""
        response = self.get("/auth/me")
        return None if response.status_code == 401 else response.raise_for_status().json()

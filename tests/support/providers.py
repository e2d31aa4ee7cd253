"""Outside sign-in providers on loopback."""

import hashlib
import secrets
import sys
from base64 import urlsafe_b64encode
from urllib.parse import parse_qsl, urlencode

import httpx

from tests.support.processes import Process, free_port
from tests.support.stand_ins import StandIn


class OidcMock(Process):
    def __init__(self, folder):
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        command = [sys.executable, "-m", "oidc_provider_mock", "--port", port, "--require-nonce", "true"]
        super().__init__(command, port, folder / "oidc.log")

    def person(self, **claims):
        subject = secrets.token_hex(6)
        httpx.put(f"{self.url}/users/{subject}", json=claims, timeout=30, verify=False).raise_for_status()
        return subject


class GitHub(StandIn):
    """GitHub's documented replies. `account` and `emails` are those of whoever approves next."""

    client_id, client_secret = "worldkeep", "github-secret"

    def __init__(self):
        self.account = self.emails = None
        self._grants = {}

    def answer(self, request):
        if request.path == "/login/oauth/authorize":
            code, asked = secrets.token_hex(8), request.query
            self._grants[code] = asked
            back = urlencode({"code": code, "state": asked["state"], "iss": self.url})
            return 302, None, {"location": f"{asked['redirect_uri']}?{back}"}
        if request.path == "/login/oauth/access_token":
            # GitHub answers a form unless asked for JSON, and reports errors with status 200.
            assert "application/json" in request.headers["accept"]
            return 200, self._redeem(dict(parse_qsl(request.body.decode())))
        if request.headers.get("authorization") != "Bearer gho_token":
            return 401, {"message": "Bad credentials"}
        found = {"/api/v3/user": self.account, "/api/v3/user/emails": self.emails}[request.path]
        return (404, {"message": "Not Found"}) if found is None else (200, found)

    def _redeem(self, form):
        if (form["client_id"], form["client_secret"]) != (self.client_id, self.client_secret):
            return {"error": "incorrect_client_credentials"}
        asked = self._grants.pop(form["code"], None)
        challenge = urlsafe_b64encode(hashlib.sha256(form["code_verifier"].encode()).digest()).rstrip(b"=")
        if asked is None or asked["code_challenge"] != challenge.decode():
            return {"error": "bad_verification_code", "error_description": "The code is wrong or expired."}
        if form["redirect_uri"] != asked["redirect_uri"]:
            return {"error": "redirect_uri_mismatch"}
        return {"access_token": "gho_token", "token_type": "bearer", "scope": asked["scope"]}

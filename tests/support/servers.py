"""The real `worldkeep` command, as a server process and as a one-off."""

import os
import secrets
import subprocess
import sys
from http.cookiejar import CookieJar, DefaultCookiePolicy

import httpx

from tests.support.processes import ROOT, Process, free_port
from tests.support.users import User
from tests.support.waiting import PATIENCE_SECONDS

WORLDKEEP = [sys.executable, "-m", "server"]


def environment(extra=None):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("WORLDKEEP_")}
    inherited.pop("PYTHONDONTWRITEBYTECODE", None)  # Else every start would compile the whole project.
    # Whatever URL a test or a fuzzer gives a webhook, it is not looked up or called without --webhook-allow.
    return {**inherited, "PYTHONUNBUFFERED": "1", "WORLDKEEP_WEBHOOK_REACH": "allowed", **(extra or {})}


def worldkeep(*arguments, env=None, stdin=""):
    """Runs a command to its end and returns the CompletedProcess, with text output."""
    command = [*WORLDKEEP, *map(str, arguments)]
    return subprocess.run(
        command, cwd=ROOT, env=environment(env), input=stdin, capture_output=True, text=True, timeout=120
    )


class Server(Process):
    """`worldkeep serve` on a free port. `rate_limit=None` leaves the shipped limits on."""

    def __init__(self, folder, *flags, database=None, data=None, dev=True, rate_limit=0, env=None):
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        self.data = data or folder / "data"
        self.database = database
        self.storage_flags = ["--data", self.data, *(["--database", database] if database else [])]
        command = [*WORLDKEEP, "serve", "--port", port, *self.storage_flags, *flags]
        if dev:
            command.append("--dev")
        if rate_limit is not None:
            command += ["--rate-limit", rate_limit]
        super().__init__(command, port, folder / "server.log", cwd=ROOT, env=environment(env))
        # Every user shares this client, so it must not remember the cookies that sign-in sets.
        self.http = httpx.Client(
            base_url=self.url,
            cookies=CookieJar(DefaultCookiePolicy(allowed_domains=[])),
            limits=httpx.Limits(max_connections=None, keepalive_expiry=2),
            timeout=PATIENCE_SECONDS,
            trust_env=False,
            verify=False,  # Plain HTTP; loading the certificate store is slow.
        )

    def is_ready(self):
        try:
            return self.http.get("/health").status_code == 200
        except httpx.TransportError:
            return False

    def close(self):
        self.http.close()
        super().close()

    def caller(self, token=None):
        """Someone who sends this bearer token, or none."""
        return User(self, token)

    def user(self, name="user"):
        """A new signed-in user, who belongs to no world."""
        username = f"{name}-{secrets.token_hex(6)}"
        return User.signed_in(self, self.caller().post("/auth/test-token", {"username": username}))

    def assert_audit_passes(self):
        result = worldkeep("check", *self.storage_flags)
        assert result.returncode == 0, result.stdout + result.stderr

"""A caller of the HTTP API, who remembers every byte that the server sent them."""

import copy

from tests.support.watchers import EventSource, Socket

API = "/api/v1"

# An error that is not listed is a rule of the game, which answers 409.
ERRORS_BY_STATUS = {
    400: "malformed_json",
    401: "missing_token invalid_token_format invalid_token_signature invalid_token_claims missing_token_id "
    "missing_user_id token_expired token_revoked invalid_credentials",
    402: "insufficient_balance insufficient_stamps",
    403: "account_disabled forbidden insufficient_scope",
    404: "not_found",
    413: "too_large",
    422: "validation_error request_id_reused",
    423: "world_locked",
    429: "rate_limited",
    503: "storage_unavailable overloaded",
}
STATUS_OF_ERROR = {error: status for status, errors in ERRORS_BY_STATUS.items() for error in errors.split()}


class User:
    """Paths are relative to /api/v1."""

    socket_type = Socket
    event_source_type = EventSource

    def __init__(self, server, token=None):
        self.server = server
        self.token = token
        self.received = []

    @classmethod
    def signed_in(cls, server, sign_in):
        """From the answer of any route that signs someone in."""
        user = cls(server, sign_in["access_token"])
        user.id = sign_in["user"]["id"]
        user.name = sign_in["user"]["display_name"]
        user.refresh_token = sign_in["refresh_token"]
        return user

    def on(self, server):
        """The same person, talking to another node."""
        twin = copy.copy(self)
        twin.server = server
        return twin

    @property
    def headers(self):
        return {"Authorization": f"Bearer {self.token}"} if self.token else {}

    def request(self, method, path, body=None, *, headers=None, **options):
        """The httpx response, unjudged. `options` are httpx's: `params`, `content`, `timeout`."""
        headers = {**self.headers, **(headers or {})}
        response = self.server.http.request(method, API + path, json=body, headers=headers, **options)
        self.received.append(response.content)
        return response

    def call(self, method, path, body=None, *, status=None, error=None, **options):
        """The answer's JSON. It must be a success, or else the `error` named, with that error's status."""
        response = self.request(method, path, body, **options)
        told = f"{method} {path} answered {response.status_code} {response.text[:600]}"
        answer = response.json() if "json" in response.headers.get("content-type", "") else None
        if error is None and status is None:
            assert response.is_success, told
        else:
            assert response.status_code == (status or STATUS_OF_ERROR.get(error, 409)), told
        if error is not None:
            assert answer["error"] == error, told
        return answer

    def get(self, path, **options):
        return self.call("GET", path, **options)

    def post(self, path, body=None, **options):
        return self.call("POST", path, body, **options)

    def put(self, path, body=None, **options):
        return self.call("PUT", path, body, **options)

    def patch(self, path, body=None, **options):
        return self.call("PATCH", path, body, **options)

    def delete(self, path, **options):
        return self.call("DELETE", path, **options)

    def list(self, path, **params):
        """Every entry of a paged list."""
        page = self.get(path, params=params or None)
        entries = page["items"]
        while page["next_cursor"] is not None:
            page = self.get(path, params={**params, "cursor": page["next_cursor"]})
            entries += page["items"]
        return entries

    def snapshot(self, world_id):
        return self.get(f"/worlds/{world_id}/snapshot")

    def socket(self, world_id, **options):
        return self.socket_type(self, world_id, **options)

    def sse(self, world_id, **options):
        return self.event_source_type(self, world_id, **options)

    def assert_never_received(self, *secrets):
        """Searches every answer and stream message so far. Catch the streams up first."""
        for chunk in self.received:
            for secret in secrets:
                assert secret.encode() not in chunk, f"{secret!r} leaked in {chunk[:2000]!r}"

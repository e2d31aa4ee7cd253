"""WebSocket and SSE clients that keep the state a screen would show. Each reads on a thread of its own."""

import contextlib
import copy
import http.client
import itertools
import json
import socket
import threading
from urllib.parse import urlencode

from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from tests.support.stream_schemas import require_documented
from tests.support.waiting import PATIENCE_SECONDS

# Each is called with every message that any watcher receives. What it raises fails the test.
MESSAGE_CHECKS = [require_documented]

open_watchers = []


class StreamRefused(Exception):
    def __init__(self, status, body):
        super().__init__(f"{status} {body!r}")
        self.status = status
        self.error = json.loads(body)["error"]


def indexed(snapshot):
    """A snapshot as {"world": {…}, "items": {id: {…}}, …}: the form in which two can be compared."""
    return {
        name: {entry["id"]: entry for entry in part} if isinstance(part, list) else part
        for name, part in snapshot.items()
        if name != "seq"
    }


def reduce(state, changes):
    """Applies one event's patch to an indexed snapshot, in place."""
    for name, entries in changes.get("upsert", {}).items():
        state[name].update({entry["id"]: entry for entry in entries})
    for name, ids in changes.get("remove", {}).items():
        for entity_id in ids:
            state[name].pop(entity_id, None)
    if changes.get("world"):
        state["world"] = changes["world"]


class Watcher:
    """Returns once the server has said `synced`; raises StreamRefused if it answers with an HTTP error.

    Other keywords go into the query (`since`, `events`, `token`). `headers` replaces the bearer header.
    """

    def __init__(self, user, world_id, *, path=None, headers=None, state=None, **query):
        self.user, self.world_id = user, world_id
        self.state = state
        self.seq = query.get("since")
        self.messages = []
        self.closed = False
        self.close_code = None
        self._waited_for = set()
        self._failure = None
        self._changed = threading.Condition()
        target = f"{path or self.path}?{urlencode({'world_id': world_id, **query})}"
        self._connect(target, user.headers if headers is None else headers)
        self._start_reading()
        open_watchers.append(self)
        self.wait_for("synced")

    @property
    def events(self):
        """The game events so far: the messages that are not about the stream itself."""
        return [message for message in self.messages if "world_id" in message and "seq" in message]

    @property
    def names(self):
        return [event["event"] for event in self.events]

    def wait_until(self, condition, what="the condition"):
        with self._changed:
            self._wait(condition, PATIENCE_SECONDS)
            if self._failure:
                raise self._failure
            result = condition()
        assert result, f"Never saw {what}; close code {self.close_code}, last messages {self.messages[-5:]}"
        return result

    def wait_for(self, event, where=None, **data):
        """The first such message that no earlier call returned. Keywords must match fields of its `data`."""

        def find():
            for position, message in enumerate(self.messages):
                if (
                    message["event"] == event
                    and position not in self._waited_for
                    and all(message["data"].get(field) == value for field, value in data.items())
                    and (where is None or where(message))
                ):
                    return position, message
            return None

        position, message = self.wait_until(find, f"{event} {data or ''}")
        self._waited_for.add(position)
        return message

    def wait_closed(self):
        """The close code; None if the connection just dropped."""
        self.wait_until(lambda: self.closed, "the stream close")
        return self.close_code

    def catch_up(self):
        """Waits for every event committed so far, after which an absence means something.

        Gaps in `seq` are normal, so it asks a second stream what this viewer has yet to receive.
        """
        with self.user.sse(self.world_id, since=self.seq) as probe:
            due = max((event["seq"] for event in probe.events), default=0)
        self.wait_until(lambda: self.seq >= due, f"seq {due}")
        return self

    def assert_agrees(self):
        """The first snapshot plus the events since equals a fresh snapshot."""
        self.catch_up()
        fresh = indexed(self.user.snapshot(self.world_id))
        with self._changed:
            self._wait(lambda: self.state == fresh, PATIENCE_SECONDS / 4)
            assert self.state == fresh

    @contextlib.contextmanager
    def not_reading(self):
        """Leaves whatever arrives in the network's buffers, as a stalled client does."""
        with self._changed:
            yield

    def resume(self, user=None):
        """Closes this stream and opens another that goes on from its state and cursor."""
        self.close()
        return type(self)(user or self.user, self.world_id, since=self.seq, state=copy.deepcopy(self.state))

    def close(self):
        if self in open_watchers:
            open_watchers.remove(self)
            self._stop_reading()
            if self._failure:
                raise self._failure

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def _start_reading(self):
        self._reader = threading.Thread(target=self._run, daemon=True)
        self._reader.start()

    def _wait(self, condition, seconds):
        self._changed.wait_for(lambda: self.closed or condition(), seconds)

    def _stop_reading(self):
        self._disconnect()
        self._reader.join(PATIENCE_SECONDS)

    def _run(self):
        try:
            self._read()
        except Exception as failure:
            self._failure = failure
        with self._changed:
            self.closed = True
            self._changed.notify_all()

    def _receive(self, text):
        self.user.received.append(text.encode())
        message = json.loads(text)
        for check in MESSAGE_CHECKS:
            check(message)
        with self._changed:
            if message["event"] == "snapshot":
                self.state, self.seq = indexed(message["data"]), message["seq"]
            elif message["event"] == "synced":
                self.seq = message["seq"]
            elif "world_id" in message and "seq" in message:
                assert self.seq is None or message["seq"] > self.seq, f"After seq {self.seq} came {message}"
                self.seq = message["seq"]
                if self.state is not None:
                    reduce(self.state, message.get("changes") or {})
            self.messages.append(message)
            self._changed.notify_all()
        return message


class Socket(Watcher):
    path = "/api/v1/ws"
    _command_ids = itertools.count(1)

    def send(self, command, data=None):
        """Sends a command without waiting, and returns the id that `reply` takes."""
        command_id = str(next(self._command_ids))
        self._send_text(json.dumps({"id": command_id, "command": command, "data": data or {}}))
        return command_id

    def reply(self, command_id):
        return self.wait_for("reply", lambda message: message.get("id") == command_id)

    def command(self, command, data=None):
        """The whole reply: `status`, `data` and perhaps `replayed`."""
        return self.reply(self.send(command, data))

    def _send_text(self, text):
        self.connection.send(text)

    def _connect(self, target, headers):
        url = self.user.server.url.replace("http", "ws", 1) + target
        try:
            self.connection = connect(
                url,
                additional_headers=headers,
                proxy=None,
                max_size=None,
                max_queue=1,
                open_timeout=PATIENCE_SECONDS,
                ping_interval=None,
            ).__enter__()
        except InvalidStatus as refusal:
            raise StreamRefused(refusal.response.status_code, refusal.response.body) from None

    def _read(self):
        try:
            while True:
                self._receive(self.connection.recv())
        except ConnectionClosed as ending:
            self.close_code = ending.rcvd.code if ending.rcvd else None

    def _disconnect(self):
        self.connection.close()


class EventSource(Watcher):
    path = "/api/v1/events"

    def _connect(self, target, headers):
        self.lines = []
        self._http = http.client.HTTPConnection("127.0.0.1", self.user.server.port, timeout=PATIENCE_SECONDS)
        self._http.request("GET", target, headers=headers)
        self._socket = self._http.sock
        self.response = self._http.getresponse()
        if self.response.status != 200:
            with contextlib.closing(self._http), self.response:
                raise StreamRefused(self.response.status, self.response.read())
        self._socket.settimeout(None)

    def _read(self):
        dropped = contextlib.suppress(OSError, http.client.HTTPException)
        with contextlib.closing(self._http), self.response, dropped:
            while (line := self.response.readline()).endswith(b"\n"):
                self._read_line(line.decode().rstrip("\r\n"))

    def _read_line(self, line):
        self.lines.append(line)
        if line.startswith("data:"):
            message = self._receive(line.removeprefix("data:"))
            if message["event"] == "closed":
                self.close_code = message.get("data", message)["code"]

    def _disconnect(self):
        with contextlib.suppress(OSError):
            self._socket.shutdown(socket.SHUT_RDWR)

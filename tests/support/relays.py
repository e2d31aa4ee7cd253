"""A TCP relay on loopback, between one node and PostgreSQL or Redis, that fails as a network can."""

import contextlib
import re
import socket
import threading

from tests.support.processes import free_port
from tests.support.waiting import PATIENCE_SECONDS

# What marks each step of a commit in the bytes that a node sends to PostgreSQL.
COMMIT = re.compile(b"Q\0\0\0\x0bCOMMIT\0")
# A boolean parameter and then a packed body, as only a journal row has them.
JOURNAL_ENTRY = re.compile(rb"\0\0\0\x01[\0\x01].{4}\x01.{9}\x28\xb5\x2f\xfd", re.DOTALL)


class Trap:
    """Waits for a journal entry to pass, and then for `step` on the same connection."""

    def __init__(self, step, action):
        self.step, self.action = step, action
        self.sprung = threading.Event()

    def wait(self):
        assert self.sprung.wait(PATIENCE_SECONDS), "No commit came through the relay"


class Relay:
    def __init__(self, target_port):
        self.port = free_port()
        self._target_port = target_port
        self._listener = socket.create_server(("127.0.0.1", self.port))
        self._links = []
        self._trap = None
        self._flowing = threading.Event()
        self._flowing.set()

    def route(self, url):
        """The target's URL, by way of this relay."""
        return url.replace(f":{self._target_port}", f":{self.port}")

    @contextlib.contextmanager
    def frozen(self):
        """Takes connections and bytes, and passes nothing on until the block ends."""
        self._flowing.clear()
        try:
            yield
        finally:
            self._flowing.set()

    def cut_before_commit(self):
        """The next commit is written in full, but its COMMIT never arrives."""
        return self._set(COMMIT, lambda link, data: link.cut())

    def cut_after_commit(self):
        """The next commit happens, and the connection ends in place of its answer."""

        def lose_the_answer(link, data):
            link.deaf = True
            link.target.sendall(data)

        return self._set(COMMIT, lose_the_answer)

    def pause_in_commit(self, node, *, mid_statement):
        """Stops the node's process while it holds a world's lock. Its last bytes wait for `resume`."""
        resumed = threading.Event()

        def pause(link, data):
            node.pause()
            # A statement ends with a Sync message of five bytes, and COMMIT is sent by itself.
            sent = max(0, len(data) - 5) if mid_statement else 0
            link.target.sendall(data[:sent])
            trap.sprung.set()
            resumed.wait(3 * PATIENCE_SECONDS)
            link.target.sendall(data[sent:])

        trap = Trap(JOURNAL_ENTRY if mid_statement else COMMIT, pause)
        trap.resume = lambda: (resumed.set(), node.resume())
        self._trap = trap
        return trap

    def _set(self, step, action):
        trap = self._trap = Trap(step, action)
        return trap

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                _in_background(self._serve, self._listener.accept()[0])

    def _serve(self, caller):
        with caller, socket.socket() as target, contextlib.suppress(OSError):
            target.connect(("127.0.0.1", self._target_port))
            link = _Link(caller, target)
            self._links.append(link)
            answering = _in_background(self._carry_answers, link)
            self._carry_requests(link)
            answering.join()
            self._links.remove(link)

    def _carry_requests(self, link):
        writing = False
        with contextlib.suppress(OSError):
            while data := link.caller.recv(1 << 20):
                self._flowing.wait()
                writing |= bool(JOURNAL_ENTRY.search(data))
                if writing and (trap := self._trap) and trap.step.search(data):
                    self._trap = None
                    trap.action(link, data)
                    trap.sprung.set()
                else:
                    link.target.sendall(data)
                writing &= not COMMIT.search(data)
        self._flowing.wait()
        link.cut()

    def _carry_answers(self, link):
        with contextlib.suppress(OSError):
            while (data := link.target.recv(1 << 20)) and not link.deaf:
                self._flowing.wait()
                link.caller.sendall(data)
        self._flowing.wait()
        link.cut()

    def __enter__(self):
        _in_background(self._accept)
        return self

    def __exit__(self, *_):
        self._flowing.set()
        with self._listener, contextlib.suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        for link in list(self._links):
            link.cut()


class _Link:
    def __init__(self, caller, target):
        self.caller, self.target = caller, target
        self.deaf = False
        for end in (caller, target):
            end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def cut(self):
        for end in (self.caller, self.target):
            with contextlib.suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)


def _in_background(function, *arguments):
    thread = threading.Thread(target=function, args=arguments, daemon=True)
    thread.start()
    return thread

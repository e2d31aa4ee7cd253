"""A child process that listens on loopback, with its output captured. It is only ever signalled by pid."""

import random
import signal
import socket
import subprocess
from pathlib import Path

from tests.support.waiting import PATIENCE_SECONDS, wait_until

ROOT = Path(__file__).resolve().parents[2]


def free_port():
    # Below the ephemeral range, so that no outgoing connection takes the port during a restart.
    while True:
        port = random.SystemRandom().randrange(15000, 32000)
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", port))
            except OSError:
                continue
        return port


class Process:
    """Can be started again after it ends, on the same port and files. The log covers every run."""

    stop_signal = signal.SIGTERM

    def __init__(self, command, port, log_path, **popen_options):
        self.command = [str(part) for part in command]
        self.port = port
        self.log_path = log_path
        self.popen_options = popen_options
        self._child = None

    def is_ready(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    @property
    def pid(self):
        return self._child.pid

    @property
    def running(self):
        return self._child is not None and self._child.poll() is None

    @property
    def log(self):
        return self.log_path.read_text(errors="replace")

    def start(self, wait=True):
        assert not self.running
        with self.log_path.open("ab") as log:
            self._child = subprocess.Popen(
                self.command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, **self.popen_options
            )
        return self.wait_ready() if wait else self

    def wait_ready(self):
        wait_until(lambda: not self.running or self.is_ready(), f"{self.command} to start", timeout=120)
        assert self.running, f"{self.command} exited with {self._child.returncode}:\n{self.log[-4000:]}"
        return self

    def stop(self):
        """Asks it to finish, and returns its exit code."""
        return self._end(self.stop_signal)

    def kill(self):
        return self._end(signal.SIGKILL)

    def restart(self):
        self.stop()
        return self.start()

    def pause(self):
        self._child.send_signal(signal.SIGSTOP)

    def resume(self):
        self._child.send_signal(signal.SIGCONT)

    def close(self):
        if self.running:
            self.stop()

    def _end(self, how):
        self._child.send_signal(how)
        self.resume()
        try:
            return self._child.wait(PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:
            self._child.kill()
            self._child.wait()
            raise AssertionError(f"{self.command} ignored {how.name}:\n{self.log[-4000:]}") from None

    def __enter__(self):
        try:
            return self.start()
        except BaseException:
            self.close()
            raise

    def __exit__(self, *_):
        self.close()

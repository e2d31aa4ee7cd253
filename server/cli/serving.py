"""Runs a node behind uvicorn, from taking the port to the last commit."""

import asyncio
import errno
import gc
import socket
import sys
from contextlib import suppress
from functools import partial
from ipaddress import ip_network
from pathlib import Path
from types import FrameType
from typing import Any, cast
from urllib.parse import urlsplit

import uvicorn
from msgspec import structs

from realtime.uvicorn_sockets import DirectSocketProtocol
from server.addresses import greeting
from server.api.read_queue import ReadQueue
from server.api.uvicorn_commands import DirectHttpProtocol, Heads
from server.cli.accepting import accept_forever
from server.cli.daily_backups import CHECK_SECONDS, DailyBackups
from server.cli.logs import configure_logs
from server.cli.wiring import make_app, open_node
from server.node import Node
from server.ops.demo.building import open_demo
from server.settings import Settings, StartupError, check_model, is_loopback

GRACE_SECONDS = 1
LOOP_DROPS_LISTENERS = sys.platform == "win32"


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, node: Node) -> None:
        super().__init__(config)
        self._node = node
        node.on_failure = lambda: setattr(self, "should_exit", True)
        self.should_exit = node.failed
        self._accepting: list[asyncio.Task[None]] = []

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup([] if LOOP_DROPS_LISTENERS else sockets)
        if LOOP_DROPS_LISTENERS:
            shared = {
                "config": self.config,
                "server_state": self.server_state,
                "app_state": self.lifespan.state,
            }
            protocol = partial(self.config.http_protocol_class, **shared)
            self._accepting = [asyncio.create_task(accept_forever(each, protocol)) for each in sockets or ()]

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        # uvicorn would raise the signal again afterwards, before the database is closed.
        self.force_exit, self.should_exit = self.should_exit, True

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        # uvicorn waits for open responses, and a stream never ends by itself.
        for server in self.servers:
            server.close()
        for task in self._accepting:
            task.cancel()
        await self._node.wind_down()
        await super().shutdown(sockets)


def serve(settings: Settings) -> None:
    configure_logs(settings.log_level)
    _check(settings)
    _allow_many_connections()
    with _listen(settings) as listener:
        settings = structs.replace(settings, port=listener.getsockname()[1])
        with asyncio.Runner(loop_factory=uvicorn.Config("", log_config=None).get_loop_factory()) as runner:
            runner.run(_serve(settings, listener))


async def _serve(settings: Settings, listener: socket.socket) -> None:
    backups = DailyBackups(settings, Path(settings.backup_to)) if settings.backup_to else None
    async with open_node(settings, serving=True) as node:
        if backups:
            node.background.append((backups.back_up, CHECK_SECONDS))
        node.start_tasks()
        heads = Heads(node, node.operations.values())
        config = uvicorn.Config(
            make_app(node),
            http=cast(Any, partial(DirectHttpProtocol, node, heads, ReadQueue())),
            ws=DirectSocketProtocol,
            ws_per_message_deflate=False,
            # A message just over the limit gets an error reply. One far over it ends the connection.
            ws_max_size=4 * settings.limits.body_bytes,
            ws_ping_interval=settings.ping_seconds,
            ws_ping_timeout=max(20, settings.ping_seconds),
            proxy_headers=bool(settings.trusted_proxy),
            forwarded_allow_ips=list(settings.trusted_proxy),
            timeout_keep_alive=75,
            timeout_graceful_shutdown=GRACE_SECONDS,
            backlog=4096,
            lifespan="on",
            log_config=None,
            access_log=False,
            server_header=False,
        )
        welcome = await open_demo(node) if settings.demo else ""
        print(greeting(settings), welcome, sep="\n", end="", flush=True)
        # Commands make many short-lived objects and few cycles, so the default collections are wasted.
        gc.freeze()
        gc.set_threshold(50_000, 1, 100)
        # After each statement, the thread that commits waits this long for a busy event loop to let it run.
        sys.setswitchinterval(0.0005)
        await _Server(config, node).serve([listener])
    if node.failed:
        raise StartupError("The server has stopped because of a fault of its own. Its log has the cause.")


def _check(settings: Settings) -> None:
    if settings.dev and not is_loopback(settings.host):
        raise StartupError("--dev lets anyone sign in as anyone, so it needs a loopback --host.")
    check_model(settings)
    if settings.model_url and not settings.model_for and not is_loopback(settings.host):
        raise StartupError("Off loopback, --model-for must say whose worlds may use the model.")
    origins = [
        ("--public-url", settings.public_url),
        *(("--cors-origin", url) for url in settings.cors_origin),
    ]
    for flag, url in origins:
        if url is not None and not _is_origin(url):
            raise StartupError(f"{flag} must be a URL like https://example.org, with no path, not {url!r}.")
    for proxy in settings.trusted_proxy:
        try:
            ip_network(proxy)
        except ValueError:
            raise StartupError(f"--trusted-proxy must be an address or a network, not {proxy!r}.") from None


def _is_origin(url: str) -> bool:
    try:
        parts = urlsplit(url)
        named = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False
    return named and url.isascii() and parts.path in ("", "/") and not (parts.query or parts.fragment)


def _allow_many_connections() -> None:
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        with suppress(ValueError, OSError):
            wanted = 65_536 if hard == resource.RLIM_INFINITY else hard
            resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))


def _listen(settings: Settings) -> socket.socket:
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    try:
        listener = socket.create_server((settings.host, settings.port), family=family, backlog=4096)
    except (OSError, TypeError) as failure:
        if getattr(failure, "errno", None) == errno.EADDRINUSE:
            raise StartupError(f"Port {settings.port} is in use. Choose another with --port.") from None
        raise StartupError(f"Cannot listen on {settings.host!r}, port {settings.port}: {failure}") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener

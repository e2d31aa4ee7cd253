"""Reads the body of a request that offers an upgrade which the server declines.

Java's HttpClient and `curl --http2` offer `Upgrade: h2c` on plain HTTP. uvicorn's parser takes every offer
for the end of the request, which would then run without its body.
"""

import httptools
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol


class DecliningHttpProtocol(HttpToolsProtocol):
    """Serves a request as if it had offered no upgrade, unless it opens a WebSocket. Pass it as `http=`."""

    def _should_upgrade(self) -> bool:
        # uvicorn starts no request for which this is true, which leaves every offer to `data_received`.
        return any(name == b"upgrade" for name, _ in self.headers)

    def data_received(self, data: bytes) -> None:
        self._unset_keepalive_if_required()
        while True:
            try:
                self.parser.feed_data(data)
                return
            except httptools.HttpParserError:
                break
            except httptools.HttpParserUpgrade as offer:
                if not self._should_upgrade():
                    break  # CONNECT asks for a tunnel without the header.
                if self.scope["method"] == "GET" and super()._should_upgrade():
                    self.handle_websocket_upgrade()
                    return
                data = self._head_without_offer() + data[offer.args[0] :]
                self.parser = httptools.HttpRequestParser(self)
                self.parser.set_dangerous_leniencies(lenient_data_after_close=True)
        self.send_400_response("Invalid HTTP request received.")

    def _head_without_offer(self) -> bytes:
        version = self.parser.get_http_version().encode()
        lines = [b"%b: %b\r\n" % header for header in self.headers if header[0] != b"upgrade"]
        return b"%b %b HTTP/%b\r\n%b\r\n" % (self.parser.get_method(), self.url, version, b"".join(lines))

"""Listening on loopback alone, and answering only pages that came from here."""

import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any

from rectreport.errors import InputError

HOST = "127.0.0.1"
OWN_NAMES = (HOST, "localhost")


@contextmanager
def listening(port: int, handler: Callable[..., BaseHTTPRequestHandler]) -> Iterator[str]:
    """Serves from other threads, and gives the address."""
    try:
        server = ThreadingHTTPServer((HOST, port), handler)
    except (OSError, OverflowError) as error:
        raise InputError(
            f"Cannot listen on port {port}: {error}. Choose another with --port."
        ) from error
    with server:
        threading.Thread(target=server.serve_forever, args=(0.1,), daemon=True).start()
        try:
            yield f"http://{HOST}:{server.server_port}/"
        finally:
            server.shutdown()


class LoopbackHandler(BaseHTTPRequestHandler):
    more_headers: Mapping[str, str] = {}

    def parse_request(self) -> bool:
        if not super().parse_request():
            return False
        if not (is_welcome := self.is_welcome()):
            self.send_error(HTTPStatus.FORBIDDEN, "Use the address that rectreport printed")
        return is_welcome

    def is_welcome(self) -> bool:
        # A web page can reach loopback under a name of its own.
        return self.headers.get("Host", "").partition(":")[0].lower() in OWN_NAMES

    def send(self, content: bytes, kind: str, status: HTTPStatus = HTTPStatus.OK) -> None:
        self.send_response(status)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Content-Length", str(len(content)))
        self.send_header("Cache-Control", "no-store")
        for name, value in self.more_headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def handle(self) -> None:
        with suppress(ConnectionError):  # the browser went away
            super().handle()

    def log_message(self, format: str, *arguments: Any) -> None:
        """Pages keep asking whether anything is new, which would bury the messages that matter."""

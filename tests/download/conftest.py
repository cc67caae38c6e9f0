import os
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest

from rectreport.cli import main
from rectreport.download import fetching


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        reply = self.server.files.get(self.path)
        reply = reply.pop(0) if isinstance(reply, list) else reply
        if callable(reply):
            reply(self)
        else:
            self.answer(200 if reply is not None else 404, reply or b"")

    def answer(self, status, body=b"", **headers):
        self.send_response(status)
        for name, value in ({"Content_Length": len(body)} | headers).items():
            self.send_header(name.replace("_", "-"), str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def serve(monkeypatch):
    """Starts servers on this computer. A test fails if any other host or port is asked for."""
    servers, strangers, look_up = [], [], socket.getaddrinfo

    def only_ours(host, port, *more, **named):
        if (host, port) not in [it.server_address for it in servers]:
            strangers.append((host, port))
            raise OSError("not a server of this test")
        return look_up(host, port, *more, **named)

    def start():
        server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        server.files, server.asked = {}, []
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        servers.append(server)
        return server

    monkeypatch.setattr(socket, "getaddrinfo", only_ours)
    monkeypatch.setattr(fetching, "PAUSES", (0, 0))
    for name in [it for it in os.environ if it.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("no_proxy", "nothing.invalid")  # or a Mac would use its own settings
    yield start
    for server in servers:
        server.shutdown()
        server.server_close()
    assert strangers == []


@pytest.fixture
def mirror(serve):
    return serve()


@pytest.fixture
def run(mirror, tmp_path, monkeypatch, capsys):
    """Runs the command in an empty folder. A download goes to the mirror."""
    monkeypatch.chdir(tmp_path)

    def run(*words):
        is_fetching = words[0] == "download" and not {"--list", "--mirror"} & set(words)
        status = main([*map(str, words), *["--mirror", mirror.url] * is_fetching])
        return SimpleNamespace(status=status, said="".join(capsys.readouterr()))

    return run

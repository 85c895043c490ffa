"""Downloads, against a server on loopback."""

import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from epflib import EpfError
from epflib.data import download

BODY = b"date,price\n" * 5000
SHA256 = hashlib.sha256(BODY).hexdigest()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests += 1
        if self.path == "/absent":
            self.send_error(404)
            return
        self.send_response(200)
        self.send_header("Content-Length", str(len(BODY)))
        self.end_headers()
        self.wfile.write({"/good": BODY, "/altered": BODY[::-1], "/cut": BODY[:3000]}[self.path])

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    monkeypatch.delenv("EPF_DATA_MIRROR", raising=False)
    monkeypatch.setenv("EPF_CACHE", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as running:
        running.requests = 0
        threading.Thread(target=running.serve_forever, kwargs={"poll_interval": 0.01}, daemon=True).start()
        yield running
        running.shutdown()


def pin(monkeypatch, port, path):
    monkeypatch.setattr(download, "pins", lambda: {"x/prices.csv": (SHA256, f"http://127.0.0.1:{port}{path}")})


def test_a_good_file_is_downloaded_once(server, monkeypatch):
    pin(monkeypatch, server.server_port, "/good")
    assert download.fetch("x/prices.csv").read_bytes() == BODY
    download.fetch("x/prices.csv")
    assert server.requests == 1


def test_a_damaged_cache_is_downloaded_again(server, monkeypatch):
    pin(monkeypatch, server.server_port, "/good")
    download.fetch("x/prices.csv").write_bytes(b"half")
    assert download.fetch("x/prices.csv").read_bytes() == BODY


def test_a_terminal_gets_a_progress_bar(server, monkeypatch, capsys):
    pin(monkeypatch, server.server_port, "/good")
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    download.fetch("x/prices.csv")
    assert "100%" in capsys.readouterr().err


@pytest.mark.parametrize(("path", "cause"), [("/altered", "checksum"), ("/cut", "connection"), ("/absent", "404")])
def test_a_failure_names_cause_and_remedy_and_leaves_nothing(server, monkeypatch, tmp_path, path, cause):
    pin(monkeypatch, server.server_port, path)
    with pytest.raises(EpfError, match=f"{cause}.*EPF_DATA_MIRROR"):
        download.fetch("x/prices.csv")
    assert not [file for file in tmp_path.rglob("*") if file.is_file()]


def test_offline_says_what_to_do(server, monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        pin(monkeypatch, closed.getsockname()[1], "/good")
        with pytest.raises(EpfError, match="connection failed.*bundled set"):
            download.fetch("x/prices.csv")


def test_a_mirror_is_verified_and_replaces_the_network(server, monkeypatch, tmp_path):
    pin(monkeypatch, server.server_port, "/good")
    monkeypatch.setenv("EPF_DATA_MIRROR", str(tmp_path))
    with pytest.raises(EpfError, match="lacks x/prices.csv"):
        download.fetch("x/prices.csv")
    (tmp_path / "x").mkdir()
    (tmp_path / "x/prices.csv").write_bytes(b"other")
    with pytest.raises(EpfError, match="checksum"):
        download.fetch("x/prices.csv")
    (tmp_path / "x/prices.csv").write_bytes(BODY)
    assert download.fetch("x/prices.csv") == tmp_path / "x/prices.csv"
    assert server.requests == 0

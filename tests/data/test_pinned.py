"""Downloads, against a server on loopback."""

import hashlib
import io
import os
import socket
import stat
import threading
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

import pytest
from toy import needs_mirror
from unprivileged import run_python

from epflib import EpfError, load
from epflib.data import pinned

BODY = b"date,price\n" * 5000
SHA256 = hashlib.sha256(BODY).hexdigest()


class Handler(BaseHTTPRequestHandler):
    """The path lists the answers to successive requests, and the last is repeated: /503/cut/good."""

    def do_GET(self):
        answers = self.path.split("/")[1:]
        answer = answers[min(self.server.requests, len(answers) - 1)]
        self.server.requests += 1
        self.server.before_answering()
        if answer.isdecimal():
            self.send_error(int(answer))
        elif answer == "stalled":
            self.rfile.read()  # until the client gives up
        elif answer == "archive":
            self.send_response(200)
            self.send_header("Content-Length", str(len(self.server.archive)))
            self.end_headers()
            self.wfile.write(self.server.archive)
        elif answer != "dropped":
            self.send_response(200)
            self.send_header("Content-Length", str(len(BODY)))
            self.end_headers()
            self.wfile.write({"good": BODY, "altered": BODY[::-1], "cut": BODY[:3000]}[answer])

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    monkeypatch.delenv("EPF_DATA_MIRROR", raising=False)
    monkeypatch.setenv("EPF_CACHE", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        running.requests, running.pauses, running.before_answering = 0, [], lambda: None
        monkeypatch.setattr(pinned, "time", SimpleNamespace(sleep=running.pauses.append))
        threading.Thread(target=running.serve_forever, kwargs={"poll_interval": 0.01}, daemon=True).start()
        yield running
        running.shutdown()


def pin(monkeypatch, port, path):
    monkeypatch.setattr(pinned, "pins", lambda: {"x/prices.csv": (SHA256, f"http://127.0.0.1:{port}{path}")})


def test_a_good_file_is_downloaded_once(server, monkeypatch):
    pin(monkeypatch, server.server_port, "/good")
    assert pinned.fetch("x/prices.csv").read_bytes() == BODY
    pinned.fetch("x/prices.csv")
    assert server.requests == 1


def test_a_damaged_cache_is_downloaded_again(server, monkeypatch):
    pin(monkeypatch, server.server_port, "/good")
    pinned.fetch("x/prices.csv").write_bytes(b"half")
    assert pinned.fetch("x/prices.csv").read_bytes() == BODY


def test_a_terminal_gets_a_progress_bar(server, monkeypatch, capsys):
    pin(monkeypatch, server.server_port, "/good")
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    pinned.fetch("x/prices.csv")
    assert "100%" in capsys.readouterr().err


@pytest.mark.parametrize("trouble", ["500", "503", "429", "cut", "dropped", "stalled", "502/cut/504"])
def test_a_passing_error_is_retried(server, monkeypatch, trouble):
    pin(monkeypatch, server.server_port, f"/{trouble}/good")
    if trouble == "stalled":
        monkeypatch.setattr(pinned, "TIMEOUT_SECONDS", 0.5)
    assert pinned.fetch("x/prices.csv").read_bytes() == BODY


@pytest.mark.parametrize(
    ("path", "cause", "pauses"),
    [("/altered", "checksum", []), ("/404", "404", []), ("/cut", "connection", [1, 2, 4]), ("/503", "503", [1, 2, 4])],
)
def test_a_failure_names_cause_and_remedy_and_leaves_nothing(server, monkeypatch, tmp_path, path, cause, pauses):
    pin(monkeypatch, server.server_port, path)
    with pytest.raises(EpfError, match=f"{cause}.*EPF_DATA_MIRROR"):
        pinned.fetch("x/prices.csv")
    assert not [file for file in tmp_path.rglob("*") if file.is_file()]
    assert (server.pauses, server.requests) == (pauses, len(pauses) + 1)


def test_offline_says_at_once_what_to_do(server, monkeypatch):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        pin(monkeypatch, closed.getsockname()[1], "/good")
        with pytest.raises(EpfError, match="connection failed.*bundled set"):
            pinned.fetch("x/prices.csv")
    assert not server.pauses


@pytest.mark.parametrize("umask", [0o002, 0o022, 0o077])
def test_the_cache_is_as_open_as_the_umask_allows(server, monkeypatch, umask):
    pin(monkeypatch, server.server_port, "/good")
    before = os.umask(umask)
    try:
        file = pinned.fetch("x/prices.csv")
    finally:
        os.umask(before)
    assert stat.S_IMODE(file.stat().st_mode) == 0o666 & ~umask
    assert file.parent.stat().st_mode & 0o777 == 0o777 & ~umask


def test_downloads_at_the_same_time_leave_one_whole_file(server, monkeypatch, tmp_path):
    pin(monkeypatch, server.server_port, "/good")
    server.before_answering = threading.Barrier(4).wait
    with ThreadPoolExecutor(4) as users:
        assert list(users.map(lambda _: pinned.fetch("x/prices.csv").read_bytes(), range(4))) == [BODY] * 4
    assert [file.name for file in (tmp_path / "x").iterdir()] == ["prices.csv"]


def test_a_copy_that_another_user_stored_meanwhile_will_do(server, monkeypatch, tmp_path):
    def refuse(*_):
        raise PermissionError(1, "Operation not permitted")  # as in a folder with the sticky bit

    pin(monkeypatch, server.server_port, "/good")
    (tmp_path / "x").mkdir()
    server.before_answering = lambda: (tmp_path / "x/prices.csv").write_bytes(BODY)
    monkeypatch.setattr(Path, "replace", refuse)
    assert pinned.fetch("x/prices.csv").read_bytes() == BODY


def test_a_cache_that_others_filled(server, tmp_path):
    for folder, folder_mode, file_mode in [("read-only", 0o555, 0o444), ("private", 0o777, 0), ("shut", 0, 0)]:
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "prices.csv").write_bytes(BODY)
        (tmp_path / folder / "prices.csv").chmod(file_mode)
        (tmp_path / folder).chmod(folder_mode)
    program = f"""
from pathlib import Path
from epflib import EpfError
from epflib.data.pinned import download

for name in ["read-only/prices.csv", "private/prices.csv", "read-only/other.csv", "shut/prices.csv"]:
    try:
        print(len(download("http://127.0.0.1:{server.server_port}/good", "{SHA256}", Path(name)).read_bytes()))
    except EpfError as error:
        print(error)
"""
    result = run_python("-c", program, cwd=tmp_path)
    (tmp_path / "shut").chmod(0o700)
    refusals = [f"Cannot write to {folder}. Set EPF_CACHE to a writable folder." for folder in ("read-only", "shut")]
    assert result.stdout.splitlines() == [str(len(BODY)), str(len(BODY)), *refusals], result.stderr
    assert server.requests == 3


def test_a_mirror_is_verified_and_replaces_the_network(server, monkeypatch, tmp_path):
    pin(monkeypatch, server.server_port, "/good")
    monkeypatch.setenv("EPF_DATA_MIRROR", str(tmp_path))
    with pytest.raises(EpfError, match="lacks x/prices.csv"):
        pinned.fetch("x/prices.csv")
    (tmp_path / "x").mkdir()
    (tmp_path / "x/prices.csv").write_bytes(b"other")
    with pytest.raises(EpfError, match="checksum"):
        pinned.fetch("x/prices.csv")
    (tmp_path / "x/prices.csv").write_bytes(BODY)
    assert pinned.fetch("x/prices.csv") == tmp_path / "x/prices.csv"
    assert server.requests == 0


MEMBERS = {"data/b.json": b"[2]" * 500, "data/a.json": b"[1]" * 500}
# From `sha256sum data/a.json data/b.json | sha256sum`.
MEMBERS_SHA256 = "87335632e30e525c94077f123a14862deac88f8a7d19b32d9b9cf495403fec98"


def zipped(files, top="project-abc", compression=ZIP_DEFLATED):
    with ZipFile(content := io.BytesIO(), "w", compression) as archive:
        archive.mkdir(top)
        for path, body in files.items():
            archive.writestr(f"{top}/{path}", body)
    return content.getvalue()


def serve_archive(server, monkeypatch, archive, name="x/all.zip", sha256=MEMBERS_SHA256):
    server.archive = archive
    pins = pinned.pins() | {name: (sha256, f"http://127.0.0.1:{server.server_port}/archive")}
    monkeypatch.setattr(pinned, "pins", lambda: pins)


@pytest.mark.parametrize(
    "archive",
    [
        zipped(MEMBERS),
        zipped(dict(reversed(MEMBERS.items())), "another-folder", ZIP_STORED),
        zipped({"README.md": b"more", **MEMBERS, "old/data/a.json": b"[0]"}),
    ],
    ids=["plain", "packed anew", "further files"],
)
def test_an_archive_is_pinned_by_the_files_that_are_read_and_downloaded_once(server, monkeypatch, archive):
    serve_archive(server, monkeypatch, archive)
    assert [pinned.read_archive("x/all.zip", list(MEMBERS)) for _ in range(2)] == [MEMBERS, MEMBERS]
    assert server.requests == 1


@pytest.mark.parametrize(
    "archive",
    [
        zipped(MEMBERS | {"data/a.json": b"[3]"}),
        zipped(dict(zip(MEMBERS, reversed(MEMBERS.values())))),
        zipped({"data/a.json": MEMBERS["data/a.json"]}),
        zipped(MEMBERS)[:-40],
        zipped(MEMBERS, compression=ZIP_STORED).replace(b"[1]", b"[7]", 1),
        b"<html>Please sign in</html>",
    ],
    ids=["altered", "exchanged", "incomplete", "cut", "damaged", "no archive"],
)
def test_an_archive_without_the_pinned_files_is_refused_from_the_network_and_a_mirror(
    server, monkeypatch, tmp_path, archive
):
    serve_archive(server, monkeypatch, archive, "all.zip")
    with pytest.raises(EpfError, match="checksum and was discarded"):
        pinned.read_archive("all.zip", list(MEMBERS))
    assert not list(tmp_path.iterdir())
    (tmp_path / "all.zip").write_bytes(archive)
    monkeypatch.setenv("EPF_DATA_MIRROR", str(tmp_path))
    with pytest.raises(EpfError, match="checksum. Replace it"):
        pinned.read_archive("all.zip", list(MEMBERS))


def test_an_archive_that_was_damaged_in_the_cache_is_downloaded_again(server, monkeypatch, tmp_path):
    serve_archive(server, monkeypatch, zipped(MEMBERS), "all.zip")
    for place in range(0, len(server.archive), 7):
        damaged = bytearray(server.archive)
        damaged[place] ^= 0xFF
        (tmp_path / "all.zip").write_bytes(damaged)
        assert pinned.read_archive("all.zip", list(MEMBERS)) == MEMBERS
    assert server.requests > 1


@pytest.fixture
def from_the_mirror():
    """Asked for before `server`, which unsets the mirror."""
    return Path(os.environ["EPF_DATA_MIRROR"]), load("spain-2012-2013")


@needs_mirror
def test_spains_readings_are_the_same_from_a_larger_archive(from_the_mirror, server, monkeypatch, tmp_path):
    (mirror, expected), name = from_the_mirror, "spain/ree_demanda.zip"
    with ZipFile(mirror / name) as archive:
        files = {path.partition("/")[2]: archive.read(path) for path in archive.namelist() if path.endswith(".json")}
    files |= {"README.md": b"more", "data/generation_demand_2014-01-01.json": b"not read"}
    serve_archive(server, monkeypatch, zipped(files, compression=ZIP_STORED), name, pinned.pins()[name][0])
    (tmp_path / "spain").mkdir()
    for prices in mirror.glob("spain/precios*.csv"):
        (tmp_path / "spain" / prices.name).write_bytes(prices.read_bytes())
    assert load("spain-2012-2013").table.equals(expected.table)
    assert server.requests == 1

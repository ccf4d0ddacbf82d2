import base64
import email.utils
import gzip
import http.server
import socket
import threading
import time

import pytest

from netcure import InputError, Network
from netcure.compendium import datasets, download
from netcure.compendium.stand_ins import stand_in

ROWS = [("1", "2"), ("2", "3")]
TEXT = b"# a comment\r\n2\t3\r\n1\t2\r\n"
PACKED = gzip.compress(TEXT, mtime=0)


@pytest.fixture
def pauses(monkeypatch):
    """The pauses between tries, which are noted and not made."""
    seconds = []
    monkeypatch.setattr(time, "sleep", seconds.append)
    return seconds


@pytest.fixture
def requests():
    """The requests that the loopback server got."""
    return []


@pytest.fixture
def served(monkeypatch, pauses, requests):
    """A data set on a loopback server, and its next replies: bodies, or (status, Retry-After)."""
    bodies = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self)
            reply = bodies.pop(0)
            status, pause = (200, "") if isinstance(reply, bytes) else reply
            self.send_response(status)
            self.send_header("Retry-After", pause)
            self.send_header("Content-Length", len(PACKED))
            self.end_headers()
            self.wfile.write(reply if status == 200 else b"")

    monkeypatch.delenv("NETCURE_OFFLINE")
    monkeypatch.delenv("NETCURE_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}/edges.txt.gz"
        yield datasets.Dataset(url, datasets.digest(ROWS), datasets.columns), bodies
        server.shutdown()


def test_a_download_is_checked_and_cached(served, tmp_path):
    dataset, bodies = served
    bodies.append(PACKED)
    assert dataset.load(tmp_path) == ROWS
    assert dataset.load(tmp_path, download=False) == ROWS


@pytest.mark.parametrize("body", [PACKED[:20], b"<html>Sign in", gzip.compress(b"1 2", mtime=0)])
def test_a_broken_download_leaves_nothing(served, tmp_path, body):
    dataset, bodies = served
    bodies.extend([body] * download.TRIES)
    with pytest.raises(datasets.UnavailableError, match=r"edges\.txt\.gz"):
        dataset.load(tmp_path)
    assert not list(tmp_path.iterdir())


def test_passing_failures_are_tried_again_with_growing_pauses(served, pauses, tmp_path):
    dataset, bodies = served
    bodies += [(503, "soon"), PACKED[:20], (429, "7"), PACKED]
    assert dataset.load(tmp_path) == ROWS
    assert pauses == [1, 7]  # The second try follows at once.


@pytest.fixture(params=["UTC0", "EAST-9", "WEST8"])
def local_zone(request):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", request.param)
        time.tzset()
        yield
    time.tzset()


@pytest.mark.parametrize(
    "write_date",
    [
        lambda moment: email.utils.formatdate(moment, usegmt=True),
        email.utils.formatdate,  # It ends in -0000, which names no zone.
        lambda moment: time.asctime(time.gmtime(moment)),
    ],
)
def test_retry_after_may_be_a_date_in_universal_time(
    served, pauses, local_zone, tmp_path, write_date
):
    dataset, bodies = served
    bodies += [(503, write_date(time.time() + 50)), PACKED]
    assert dataset.load(tmp_path) == ROWS
    assert 20 < pauses[0] <= 50


def test_a_download_goes_through_the_proxy(served, requests, tmp_path, monkeypatch):
    dataset, bodies = served
    bodies.append(PACKED)
    monkeypatch.setenv("no_proxy", "")
    monkeypatch.setenv("http_proxy", f"http://ann:p%40ss@{dataset.url.split('/')[2]}")
    assert dataset.load(tmp_path) == ROWS
    assert requests[0].path == dataset.url  # Only a proxy is told the whole address.
    login = base64.b64encode(b"ann:p@ss").decode()
    assert requests[0].headers["Proxy-Authorization"] == f"Basic {login}"


@pytest.mark.parametrize("replies", [[(404, "")], [(503, "3600")], [(503, "")] * download.TRIES])
def test_a_lasting_failure_is_given_up(served, tmp_path, replies):
    dataset, bodies = served
    bodies += [*replies, PACKED]
    with pytest.raises(datasets.UnavailableError, match=f"HTTP Error {replies[0][0]}"):
        dataset.load(tmp_path)
    assert bodies == [PACKED]


@pytest.mark.parametrize("reason", [socket.gaierror(), ConnectionRefusedError(), TimeoutError()])
def test_without_a_network_nothing_waits(served, pauses, tmp_path, monkeypatch, reason):
    def unreachable(*arguments, **options):
        tries.append(reason)
        raise reason

    tries = []
    monkeypatch.setattr(socket, "getaddrinfo", unreachable)
    with pytest.raises(datasets.UnavailableError):
        served[0].load(tmp_path)
    assert len(tries) == 1 and not pauses


def test_a_truncated_cache_is_downloaded_again(served, tmp_path):
    dataset, bodies = served
    (tmp_path / "edges.txt.gz").write_bytes(PACKED[:20])
    bodies.append(PACKED)
    assert dataset.load(tmp_path) == ROWS


def test_offline_asks_nobody(served, tmp_path, monkeypatch):
    dataset, bodies = served
    bodies.append(PACKED)
    monkeypatch.setenv("NETCURE_OFFLINE", "1")
    with pytest.raises(datasets.UnavailableError, match="downloads are off"):
        dataset.load(tmp_path)
    assert bodies


def test_the_users_folder_comes_first_and_is_checked(served, tmp_path, monkeypatch):
    monkeypatch.setenv("NETCURE_DATA", str(tmp_path))
    (tmp_path / "edges.txt").write_bytes(TEXT)
    assert served[0].load(tmp_path / "cache") == ROWS
    (tmp_path / "edges.txt").write_bytes(b"1 2")
    with pytest.raises(InputError, match=r"edges\.txt is damaged"):
        served[0].load(tmp_path / "cache")


@pytest.mark.parametrize("name", datasets.DATASETS)
def test_the_real_data_has_its_digest(name, data, tmp_path):
    assert len(datasets.DATASETS[name].load(tmp_path)) >= len(stand_in(name))


@pytest.mark.parametrize(
    ("name", "directed", "size"),
    [("wiki-Vote", True, (1300, 39456)), ("Infectious", False, (240, 1092))],
)
def test_stand_ins_have_the_real_size(name, directed, size):
    net = Network.from_edges(stand_in(name), directed=directed).largest_component()
    assert (len(net), net.links) == size

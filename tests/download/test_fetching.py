"""What can go wrong on the way. None of it may leave a file."""

import gzip
import json
import threading

import pytest

from rectreport.download import fetching
from rectreport.inputs import limits
from tests.download.replies import CATALOGUE, DIVISIONS, collection, in_rows, offer_country


@pytest.fixture
def path(mirror):
    return offer_country(mirror, "BGD", 1, in_rows(DIVISIONS, 3))


def changed(body, change):
    document = json.loads(body)
    change(document["features"])
    return json.dumps(document).encode()


FAULTS = {
    "web page": lambda _: b"\n<!DOCTYPE html><title>Sign in</title>",
    "Git LFS pointer": lambda _: b"version https://git-lfs.github.com/spec/v1\noid sha256:4d\n",
    "is cut off": lambda body: body[: body.index(b"Khulna")],
    "cut off on the way": lambda body: lambda it: it.answer(200, body[:99], Content_Length=999),
    "was empty": lambda _: b"",
    "answered 503": lambda _: lambda it: it.answer(503),
    "answered 403": lambda _: lambda it: it.answer(403),
    "The catalogue lists that file": lambda _: None,
    "has 6 regions, but the catalogue says 7": lambda body: changed(body, list.pop),
    "no shape for Barisal": lambda body: changed(body, lambda it: it[0].update(geometry=None)),
    "no map": lambda _: b'{"message": "rate limit"}',
    "has no regions": lambda _: collection([]),
    "larger than the limit": lambda _: lambda it: it.answer(200, Content_Length=10**10),
    "redirects over and over": lambda _: lambda it: it.answer(302, Location=it.path),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_fault_is_named_and_leaves_nothing(cause, mirror, path, run, tmp_path):
    mirror.files[path] = FAULTS[cause](mirror.files[path])
    done = run("download", "bangladesh-1")
    assert done.status == 2
    assert f"error: {mirror.url}{path}: " in done.said
    assert cause in done.said.splitlines()[-1]
    assert list(tmp_path.iterdir()) == []


def test_it_tries_again_but_only_a_few_times(mirror, path, run):
    body = mirror.files[path]
    mirror.files[path] = [lambda it: it.answer(502), FAULTS["cut off on the way"](body), body]
    assert run("download", "bangladesh-1").status == 0
    mirror.files[path] = lambda it: it.answer(502)
    assert run("download", "bangladesh-1").status == 2
    assert mirror.asked.count(path) == 6


def test_a_silent_server_times_out(mirror, run, monkeypatch):
    monkeypatch.setattr(fetching, "TIMEOUT", 0.05)
    over = threading.Event()
    mirror.files[CATALOGUE.format("BGD", 1)] = lambda _: over.wait(30)
    done = run("download", "bangladesh-1")
    over.set()
    assert done.status == 2
    assert "timed out" in done.said


def test_the_limit_is_on_what_a_reply_unpacks_to(mirror, run):
    packed = gzip.compress(b" " * 3 * limits.MEGABYTE)
    reply = lambda it: it.answer(200, packed, Content_Encoding="gzip")  # noqa: E731
    mirror.files[CATALOGUE.format("BGD", 1)] = reply
    assert "larger than the limit of 2 MB" in run("download", "bangladesh-1").said


def test_a_redirect_stays_on_the_mirror(mirror, path, run):
    packed = gzip.compress(mirror.files[path])
    mirror.files["/media"] = lambda it: it.answer(200, packed, Content_Encoding="gzip")
    mirror.files[path] = lambda it: it.answer(302, Location="https://media.invalid/media")
    assert run("download", "bangladesh-1").status == 0
    assert mirror.asked[-1] == "/media"


def test_a_proxy_is_used(serve, mirror, path, run, monkeypatch):
    proxy = serve()
    proxy.files = {mirror.url + name: body for name, body in mirror.files.items()}
    monkeypatch.setenv("HTTP_PROXY", proxy.url)
    assert run("download", "bangladesh-1").status == 0
    assert (mirror.asked, proxy.asked[-1]) == ([], mirror.url + path)


def test_a_large_file_shows_progress(mirror, path, run):
    mirror.files[path] += b" " * 500_000
    assert "Downloading the map: 100%" in run("download", "bangladesh-1").said


def test_no_work_is_lost(mirror, path, run, tmp_path):
    mine = tmp_path / "table.json"
    mine.write_text("a,b\n")
    assert "not a downloaded map" in run("download", "bangladesh-1", "-o", mine).said
    assert (mine.read_text(), mirror.asked) == ("a,b\n", [])
    file = tmp_path / "bangladesh-1.geojson"
    run("download", "bangladesh-1")
    file.write_bytes(edited := file.read_bytes().replace(b"Sylhet", b"Srihatta"))
    body, mirror.files[path] = mirror.files[path], None
    assert (run("download", "bangladesh-1").status, file.read_bytes()) == (2, edited)
    mirror.files[path] = body
    assert run("download", "bangladesh-1").status == 0
    assert (tmp_path / "bangladesh-1.previous-1.geojson").read_bytes() == edited


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["bangladesh"], "Add a level, as in bangladesh-1"),
        (["bangladsh-2"], "Did you mean 'bangladesh-2'?"),
        (["bangladesh-9"], "levels are 1 to 5"),
        (["nuts-2-2019"], "2016, 2021, 2024"),
        (["nuts-4"], "0 to 3"),
        (["us-congress-99"], "earliest is us-congress-113"),
        (["us-congress-2024"], "ask for us-congress-119"),
        (["us-counties"], "built in"),
        (["kenya", "counties"], "as in kenya-1"),
        (["nuts-2", "-o", "map.shp"], "end the file's name in .geojson"),
        ([], "Say which map"),
        (["nuts-2", "--mirror", "ftp://there"], "--mirror: expected an address"),
    ],
)
def test_a_wrong_name_asks_nothing_of_the_network(words, said, mirror, run):
    done = run("download", *words)
    assert (done.status, mirror.asked) == (2, [])
    assert said in done.said


@pytest.mark.parametrize(
    ("name", "said"),
    [("bangladesh-5", "Try bangladesh-4"), ("nuts-1-2027", "GISCO does not have"),
     ("us-congress-125", "may not have published")],
)  # fmt: skip
def test_a_map_that_the_service_lacks(name, said, run):
    assert said in run("download", name).said

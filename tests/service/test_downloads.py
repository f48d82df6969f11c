"""Encodings, validators, ranges, and files that are derived on demand."""

import gzip
import sqlite3
from contextlib import closing
from http.client import IncompleteRead

import pytest

from harness import finish, gallery, long_gallery

GZIP = {"Accept-Encoding": "gzip"}
CHUNK = 256 << 10
either_encoding = pytest.mark.parametrize("encoding", [{}, GZIP], ids=["plain", "gzip"])


@pytest.fixture(scope="module")
def files(server):
    return server.make(long_gallery(1))["files"]


def execute(server, statement):
    """Reads or edits the database of a server that has stopped."""
    with closing(sqlite3.connect(server.database)) as database, database:
        return database.execute(statement).fetchall()


def test_gzip_and_plain_are_the_same_file_with_their_own_tags(server, files):
    plain, packed = server.get(files["mesh.glb"]), server.get(files["mesh.glb"], GZIP)
    assert gzip.decompress(packed.body) == plain.body
    assert len(packed.body) > 3 * CHUNK
    assert (plain.headers["Content-Encoding"], packed.headers["Content-Encoding"]) == (None, "gzip")
    assert plain.headers["ETag"] != packed.headers["ETag"]
    for reply in (plain, packed):
        assert int(reply.headers["Content-Length"]) == len(reply.body)
        assert reply.headers["Content-Type"] == "model/gltf-binary"
        assert reply.headers["Content-Disposition"] == 'attachment; filename="mesh.glb"'
        assert reply.headers["Vary"] == "Accept-Encoding"


def test_a_format_that_compresses_itself_is_sent_as_it_is(server, files):
    reply = server.get(files["preview.png"], GZIP)
    assert reply.body.startswith(b"\x89PNG")
    assert "Content-Encoding" not in reply.headers


@either_encoding
def test_head_has_the_headers_of_get(server, files, encoding):
    head, get = (server.request(method, files["mesh.glb"], None, encoding) for method in ("HEAD", "GET"))
    del head.headers["Date"], get.headers["Date"]
    assert head.headers.items() == get.headers.items()


def test_a_tag_validates_only_its_own_encoding(server, files):
    packed = server.get(files["mesh.glb"], GZIP)
    condition = {"If-None-Match": packed.headers["ETag"]}
    unchanged = server.get(files["mesh.glb"], GZIP | condition)
    assert (unchanged.status, unchanged.headers["ETag"]) == (304, packed.headers["ETag"])
    assert unchanged.headers["Content-Length"] in (None, packed.headers["Content-Length"])
    assert server.get(files["mesh.glb"], condition).status == 200


def test_only_a_url_that_carries_the_tag_is_immutable(server, files):
    usual = server.get(files["world.json"])
    assert usual.headers["Cache-Control"] == "no-cache"
    assert usual.headers["Content-Location"] == f"{files['world.json']}?v={usual.headers['ETag'][1:-1]}"
    assert "immutable" in server.get(usual.headers["Content-Location"]).headers["Cache-Control"]
    assert server.get(f"{files['world.json']}?v=old").headers["Cache-Control"] == "no-cache"


@either_encoding
def test_ranges_cut_the_encoding_that_is_sent(server, files, encoding):
    whole = server.get(files["mesh.glb"], encoding).body
    size = len(whole)
    for text, first, last in [
        ("0-0", 0, 0),
        (f"{CHUNK - 1}-{CHUNK}", CHUNK - 1, CHUNK),
        (f"{2 * CHUNK + 7}-", 2 * CHUNK + 7, size - 1),
        ("-100", size - 100, size - 1),
    ]:
        reply = server.get(files["mesh.glb"], encoding | {"Range": f"bytes={text}"})
        assert (reply.status, reply.headers["Content-Range"]) == (206, f"bytes {first}-{last}/{size}")
        assert reply.body == whole[first : last + 1]
    beyond = server.get(files["mesh.glb"], encoding | {"Range": f"bytes={size}-"})
    beyond.problem(416)
    assert beyond.headers["Content-Range"] == f"bytes */{size}"


def test_a_range_of_another_version_gets_the_whole_file(server, files):
    tag = server.get(files["world.json"]).headers["ETag"]
    for given, status in [(tag, 206), ('"old"', 200), (f"W/{tag}", 200)]:
        assert server.get(files["world.json"], {"Range": "bytes=1-", "If-Range": given}).status == status


def test_a_file_the_world_lacks_is_not_found(server, files):
    for name in ("world.bin", "mesh.gltf"):
        server.get(files["mesh.glb"].replace("mesh.glb", name)).problem(404)


def test_many_requests_derive_a_file_once(start):
    server = start()
    url = server.make(long_gallery(1))["files"]["mesh.ply"]
    replies = [finish(connection) for connection in [server.begin("GET", url, None, GZIP) for _ in range(6)]]
    assert len({(reply.status, reply.body) for reply in replies}) == 1
    assert gzip.decompress(replies[0].body).startswith(b"ply")
    server.stop()
    assert execute(server, "SELECT count(*) FROM runs WHERE file = 'mesh.ply'") == [(1,)]


def test_files_of_an_older_exporter_are_derived_again_from_the_stored_world(start):
    server = start()
    files = server.make(gallery(1))["files"]
    before = {name: server.get(files[name]).body for name in ("world.json", "preview.png", "mesh.glb", "mesh.obj")}
    server.stop()
    execute(server, "UPDATE files SET revision = revision - 1")
    server = start()
    for name, body in before.items():
        first, second = server.get(files[name]), server.get(files[name])
        assert (first.headers["Worldwell-Cache"], second.headers["Worldwell-Cache"]) == ("miss", "hit")
        assert first.body == body


def test_without_workers_only_the_cache_is_served(start):
    server = start()
    files = server.make(gallery(1))["files"]
    server.stop()
    server = start(workers=0)
    assert server.get(files["mesh.glb"]).status == 200
    for reply in (server.get(files["mesh.obj"]), server.post("/v1/generate/mesh.glb", gallery(2))):
        assert "no worker" in reply.problem(503)["detail"]
        assert int(reply.headers["Retry-After"]) > 0


def test_a_file_that_lost_chunks_never_looks_complete(start):
    server = start()
    files = server.make(long_gallery(1))["files"]
    server.stop()
    execute(server, "UPDATE worlds SET pinned = 1")  # or the first damage would remove it
    execute(
        server,
        "DELETE FROM chunks WHERE number IN (SELECT first_chunk + 2 * (name = 'mesh.glb') FROM files"
        " WHERE name IN ('mesh.glb', 'world.json'))",
    )
    server = start()
    with pytest.raises((IncompleteRead, ConnectionError)):
        server.get(files["mesh.glb"], GZIP)
    for name in ("world.json", "mesh.obj"):
        reply = server.get(files[name], GZIP)
        assert "damaged" in reply.problem(503)["detail"]
        assert "Content-Encoding" not in reply.headers


@pytest.mark.parametrize("length", [20, 400])  # the larger is sent from a descriptor
def test_a_file_in_demand_is_served_alike_until_its_world_is_deleted(server, length):
    def fetch(headers):
        reply = server.get(url, headers)
        return reply.status, reply.body, [item for item in reply.headers.items() if item[0] != "Date"]

    world = server.make(gallery(900, nodes=[[0, 0, 0], [length, 0, 0]], radius=3, resolution=0.5))
    url = world["files"]["mesh.glb"]
    for headers in {}, {"Accept-Encoding": "gzip"}:
        first = fetch(headers)
        assert [fetch(headers) for _ in range(3)] == [first] * 3
        assert fetch(headers | {"Range": "bytes=5-9"})[:2] == (206, first[1][5:10])
    server.delete(f"/v1/worlds/{world['id']}")
    server.get(url).problem(404)

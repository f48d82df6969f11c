"""The catalogue of stored worlds."""

import pytest

from harness import NO_ID, gallery, long_gallery


@pytest.mark.repetitive
def test_a_summary_agrees_with_world_json_and_each_of_its_files_downloads(server):
    world = server.make(gallery(1))
    document = server.get(world["files"]["world.json"]).json()
    for key in ("id", "kind", "revision", "spec", "bounds", "metrics", "warnings"):
        assert world[key] == document[key]
    assert {"preview.png", "mesh.glb", "mesh.obj", "mesh.ply", "axis.csv"} <= world["files"].keys()
    assert "world.bin" not in world["files"]
    for url in world["files"].values():
        reply = server.get(url)
        assert reply.status == 200, reply.body
        assert len(reply.body) == int(reply.headers["Content-Length"]) > 0


def test_worlds_are_listed_by_filter_and_page(start):
    server = start()
    for seed, difficulty in enumerate([0, 0.1, 2, 2]):
        server.make(gallery(seed, difficulty=difficulty))

    def seeds(query):
        return [world["seed"] for world in server.get(f"/v1/worlds?{query}").json()["worlds"]]

    assert seeds("kind=Tunnel") == [3, 2, 1, 0]
    assert seeds("seed=0") == [0]
    assert seeds("difficulty=0.1") == [1]
    assert seeds("difficulty=2&seed=3") == [3]
    assert seeds("min_difficulty=0.05&max_difficulty=1") == [1]
    assert seeds(f"cursor={server.get('/v1/worlds?limit=3').json()['next']}") == [0]


@pytest.mark.parametrize(
    "query", ["kind=moon", "seed=-1", "difficulty=nan", "min_difficulty=11", "limit=0", "cursor=x", "sead=1"]
)
def test_a_bad_filter_is_named(server, query):
    assert query.split("=")[0] in server.get(f"/v1/worlds?{query}").problem(400)["detail"]


def test_a_world_is_pinned_and_unpinned(server):
    path = f"/v1/worlds/{server.make(gallery(2))['id']}"
    for method, pinned in [("PUT", True), ("PUT", True), ("DELETE", False)]:
        assert server.request(method, f"{path}/pin").status == 204
        assert server.get(path).json()["pinned"] is pinned


def test_a_deleted_world_is_gone_and_comes_back_the_same(server):
    world = server.make(gallery(3))
    before = server.get(world["files"]["mesh.obj"])
    assert server.delete(f"/v1/worlds/{world['id']}").status == 204
    server.get(world["files"]["mesh.obj"]).problem(404)
    after = server.post("/v1/generate/mesh.obj", gallery(3))
    assert after.headers["Worldwell-Cache"] == "miss"
    assert (after.headers["ETag"], after.body) == (before.headers["ETag"], before.body)


def test_a_download_outlives_the_deletion_of_its_world(server):
    world = server.make(long_gallery(4))
    whole = server.get(world["files"]["mesh.obj"]).body
    connection = server.begin("GET", world["files"]["mesh.obj"])
    response = connection.getresponse()
    assert server.delete(f"/v1/worlds/{world['id']}").status == 204
    server.make(gallery(4))
    assert response.read() == whole
    connection.close()


@pytest.mark.parametrize(
    ("method", "rest"), [("GET", ""), ("DELETE", ""), ("PUT", "/pin"), ("DELETE", "/pin"), ("GET", "/files/mesh.glb")]
)
def test_an_unknown_world_is_not_found(server, method, rest):
    known = server.make(gallery(5))["id"]
    for name in (NO_ID, f"{known}0"):
        server.request(method, f"/v1/worlds/{name}{rest}").problem(404)

"""The one-call route, and the specs that it takes and refuses."""

import json
import shlex
import struct
import subprocess

import pytest

from harness import PATIENCE, WAIT, gallery

PLAIN = '{"kind": "tunnel", "seed": 7, "difficulty": 1}'


def world_of(reply):
    assert reply.status == 200, reply.body
    return reply.headers["Worldwell-World"]


def test_the_printed_curl_line_gives_a_mesh(server, tmp_path):
    command = shlex.split(server.greeting.splitlines()[1])
    subprocess.run([*command, "--silent", "--noproxy", "*"], cwd=tmp_path, check=True, timeout=PATIENCE)
    mesh = (tmp_path / "mesh.glb").read_bytes()
    assert struct.unpack_from("<4sII", mesh) == (b"glTF", 2, len(mesh))


def test_a_repeat_is_a_cache_hit_that_makes_no_job(start):
    server = start()
    first, second = (server.get("/v1/generate/mesh.glb?kind=tunnel&difficulty=0&seed=3") for _ in range(2))
    assert [first.headers["Worldwell-Cache"], second.headers["Worldwell-Cache"]] == ["miss", "hit"]
    assert second.headers["Worldwell-Seed"] == "3"
    assert (world_of(first), first.body) == (world_of(second), second.body)
    assert len(server.get("/v1/jobs").json()["jobs"]) == 1


def test_a_drawn_seed_is_reported_and_its_reply_is_never_cacheable(server):
    path = "/v1/generate/world.json?kind=tunnel&difficulty=0"
    first, second = (server.get(path, {"Range": "bytes=5-", "If-None-Match": "*"}) for _ in range(2))
    assert world_of(first) != world_of(second)
    assert first.headers["Cache-Control"] == "no-store"
    again = server.get(f"{path}&seed={first.headers['Worldwell-Seed']}")
    assert again.body == first.body
    assert again.headers["Cache-Control"] == "no-cache"


@pytest.mark.parametrize(
    ("body", "media_type"),
    [
        (b'\n{ "difficulty":1,"seed":7,\t"kind":"tunnel"}  ', "application/json"),
        (PLAIN.replace("7", "7.0").encode(), "application/json"),
        (PLAIN.replace("7", '"7"').encode(), "application/json"),
        (PLAIN.replace("tunnel", "Tunnel").encode(), "application/json"),
        (PLAIN.replace("}", ', "robot": {"radius": 0.35}}').encode(), "application/json"),
        (PLAIN.replace("}", ', "robot": null}').encode(), "application/json"),
        (PLAIN.encode("utf-8-sig"), "application/json"),
        (PLAIN.encode("utf-16"), "application/json"),
        (PLAIN.replace(" ", "\r\n").encode(), "text/plain"),
        (PLAIN.encode(), "application/x-www-form-urlencoded"),
        (PLAIN.encode(), "multipart/form-data"),
    ],
    ids=["order", "real", "string", "capital", "default", "null", "mark", "utf16", "crlf", "form", "multipart"],
)
def test_equal_specs_give_one_world(server, body, media_type):
    expected = world_of(server.get("/v1/generate/world.json?kind=tunnel&seed=7&difficulty=1"))
    assert world_of(server.post("/v1/generate/world.json", body, {"Content-Type": media_type})) == expected


def test_a_returned_spec_gives_the_same_world(server):
    document = server.post("/v1/generate/world.json", gallery(1, roughness=0.1, radius=2.1 + 0.2 + 0.4)).json()
    summary = server.get(f"/v1/worlds/{document['id']}").json()
    for spec in (document["spec"], summary["spec"]):
        assert world_of(server.post("/v1/generate/world.json", spec)) == document["id"]


def test_query_parameters_override_the_body(server):
    overridden = server.post("/v1/generate/world.json?seed=2&robot.radius=0.5&radius=%5B2,+3%5D&", gallery(1))
    spelled = server.post("/v1/generate/world.json", gallery(2, robot={"radius": 0.5}, radius=[2, 3]))
    assert world_of(overridden) == world_of(spelled)


@pytest.mark.parametrize(
    ("line", "cause"),
    [('"kind": "tunnel"}', "duplicate"), ("// deep\n}", "comment"), ('"seed": 1,}', "comma")],
)
def test_text_that_is_not_json_is_refused_with_its_cause_and_place(server, line, cause):
    problem = server.post("/v1/generate/mesh.glb", '{"kind": "tunnel",\n' + line).problem(400)
    assert cause in problem["detail"].lower()
    assert problem["line"] == 2
    assert problem["column"] >= 1


def test_every_bad_field_is_named(server):
    problem = server.post("/v1/jobs", {"kind": "tunnel", "difficulty": 11, "radios": 3}).problem(422)
    details = {error["pointer"]: error["detail"] for error in problem["errors"]}
    assert "10" in details["/difficulty"]
    assert "radius" in details["/radios"]


@pytest.mark.parametrize(
    "query", ["", "kind=tunnel&seed=-1", "kind=%FF%0D%0AX:1", "kind=tunnel&%FF=1", "kind=tunnel&seed"]
)
def test_a_bad_query_is_a_bad_spec(server, query):
    assert server.get(f"/v1/generate/mesh.glb?{query}").problem(422)["errors"]


def test_what_cannot_work_is_refused_before_any_job(start):
    server = start()
    for name in ("mesh.gltf", "world.bin", "%FF"):
        server.post(f"/v1/generate/{name}", gallery(1)).problem(404)
    too_fine = gallery(1, nodes=[[0, 0, 0], [9000, 0, 0]], radius=8, resolution=0.1)
    assert "resolution" in json.dumps(server.post("/v1/generate/mesh.glb", too_fine).problem(422)["errors"])
    assert server.get("/v1/jobs").json()["jobs"] == []


def test_tunnels_that_collide_are_refused_before_any_job(server):
    crossing = gallery(
        1,
        nodes=[[0, 0, 0], [40, 0, 0], [40, 30, 0], [20, 30, 0], [20, -30, 0]],
        tunnels=[{"nodes": [0, 1]}, {"nodes": [1, 2, 3, 4]}],
    )
    problem = server.post("/v1/generate/mesh.glb", crossing).problem(422)
    assert problem["errors"][0]["pointer"].startswith("/tunnels")
    assert server.post("/v1/jobs", crossing).problem(422) == problem


def test_a_spec_that_cannot_be_built_fails_its_job(server):
    cramped = {"kind": "tunnel", "seed": 1, "grown": {"count": 1, "length": 20}, "connectors": {"count": 3}}
    problem = server.post("/v1/generate/mesh.glb", cramped).problem(422)
    assert problem["errors"][0]["pointer"] == "/connectors/count"
    job = server.post("/v1/jobs", cramped, WAIT).json()
    assert (job["state"], job["error"]) == ("failed", problem)

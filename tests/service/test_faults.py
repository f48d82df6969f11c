"""Kills, failed allocations and a full disk. WORLDWELL_EFFORT multiplies how many."""

import mmap
import os
import random
import struct
import threading
import time
from contextlib import suppress
from http.client import HTTPException

import pytest

from harness import BINARY, WAIT, Server, eventually, gallery, long_gallery, run, slow

EFFORT = int(os.environ.get("WORLDWELL_EFFORT", "1"))
NEVER = 1 << 60
SMALL = {
    "tunnel": gallery(0, radius=2, rocks={"count": 1}, scans={"count": 3}),
    "cave": {"kind": "cave", "axiom": "FFF", "iterations": 0, "resolution": 0.4},
    "indoor": {"kind": "indoor", "size": [4, 4]},
    "terrain": {"kind": "terrain", "samples": 65},
}


def test_kills_at_random_moments_lose_no_accepted_job(start, tmp_path):
    accepted, chance = {}, random.Random(1)

    def order(server, first_seed):
        with suppress(OSError, HTTPException):
            for seed in range(first_seed, first_seed + 6):
                accepted[seed] = server.post("/v1/jobs", gallery(seed)).json(202)
                if seed % 3 == 0:
                    server.post("/v1/generate/mesh.obj", gallery(seed))

    for kill in range(10 * EFFORT):
        server = start()
        clients = [threading.Thread(target=order, args=(server, 12 * kill + offset)) for offset in (0, 6)]
        wanted = len(accepted) + chance.randint(0, 6)  # by progress, so that a slow machine tests as much
        for client in clients:
            client.start()
        eventually(lambda wanted=wanted: len(accepted) >= wanted)
        time.sleep(chance.uniform(0, 0.05))
        server.kill()
        for client in clients:
            client.join()

    server, names = start(), ["world.json", "preview.png", "mesh.glb", "mesh.obj"]
    for job in accepted.values():
        assert server.get(job["links"]["self"], WAIT).json()["state"] == "succeeded"
    worlds = list(server.each("worlds"))
    assert {world["seed"] for world in worlds} >= accepted.keys()
    assert len(accepted) > 15 * EFFORT
    for world in worlds:
        options = "--out", tmp_path / "own", "--files", ",".join(names)
        assert run("generate", "-", *options, input=server.text(gallery(world["seed"]))).returncode == 0
        for name in names:
            assert server.get(world["files"][name]).body == (tmp_path / "own" / name).read_bytes()


def test_a_job_that_keeps_dying_runs_alone_and_fails_after_ten_such_runs(start):
    server = start()
    doomed, other = server.start_running(slow(1)), server.start_running(slow(2))
    for deaths in range(1, 13):
        server.kill()
        server = start()
        state = next(event["state"] for event in server.events(doomed) if event["state"] != "queued")
        assert state == "running" or deaths == 12
        if deaths == 1:
            assert any(event["state"] == "running" for event in server.events(other))
        elif deaths < 12:
            assert server.get(other["links"]["self"]).json()["state"] == "queued"
    assert "died 10 times" in server.get(doomed["links"]["self"], WAIT).json()["error"]["detail"]
    assert any(event["state"] == "running" for event in server.events(other))


class FaultyServer(Server):
    def __init__(self, folder):
        (folder / "faults").write_bytes(struct.pack("qqq", NEVER, NEVER, 0))
        with (folder / "faults").open("r+b") as file:
            self.counts = memoryview(mmap.mmap(file.fileno(), 0)).cast("q")
        preload = {"LD_PRELOAD": str(BINARY.parent / "faults.so"), "WORLDWELL_FAULTS": str(folder / "faults")}
        checking = {"MALLOC_PERTURB_": "165", "GLIBC_TUNABLES": "glibc.malloc.tcache_count=0"}  # so that overruns show
        super().__init__(folder / "worldwell.db", workers=1, variables=preload | checking)

    def count_calls(self, which, path, spec):
        """Makes the file once, undisturbed, and forgets its world."""
        self.counts[which] = NEVER
        reply = self.post(path, spec)
        assert reply.status == 200, reply.body
        self.delete(f"/v1/worlds/{reply.headers['Worldwell-World']}")
        return NEVER - self.counts[which], reply


@pytest.fixture
def faulty(tmp_path):
    server = FaultyServer(tmp_path)
    yield server
    server.stop()


@pytest.mark.injected
@pytest.mark.parametrize(
    ("kind", "name"),
    [
        ("tunnel", "mujoco.zip"),
        ("tunnel", "scans.npz"),
        ("indoor", "scans.npz?file.count=3&file.noise=0.1"),
        ("tunnel", "cloud.ply"),
        ("cave", "mesh.meshopt.glb"),
        ("indoor", "nav2.zip"),
        ("terrain", "mesh.obj"),
        ("terrain", "heightmap.png"),
    ],
)
def test_a_failed_allocation_at_any_stage_fails_that_job_alone(faulty, kind, name):
    path, spec = f"/v1/generate/{name}", SMALL[kind] | {"seed": 1}
    faulty.count_calls(0, path, spec)  # the first run also starts the libraries
    total, expected = faulty.count_calls(0, path, spec)
    failures = 0
    for call in range(1, total, max(1, total // (20 * EFFORT))):
        faulty.counts[0] = call
        reply = faulty.post(path, spec)
        if reply.status == 200:
            assert reply.body == expected.body, call
        else:
            assert "memory" in reply.problem(503)["detail"], call
            failures += 1
        faulty.delete(f"/v1/worlds/{expected.headers['Worldwell-World']}")
    assert failures >= 8


@pytest.mark.injected
def test_no_failed_allocation_while_a_spec_is_read_harms_the_heap(faulty):
    """jansson doubles its buffer to 512 bytes for the closing quote of this axiom, and would read on without it."""
    path, spec = "/v1/generate/world.json", SMALL["cave"] | {"axiom": "FFF" + "Z" * 251, "seed": 1}
    faulty.counts[2] = 512
    total, expected = faulty.count_calls(0, path, spec)
    assert total > 0
    for call in range(1, total + 1):
        faulty.counts[0] = call
        reply = faulty.post(path, spec)
        assert reply.body == expected.body or "memory" in reply.problem(503)["detail"], call
        faulty.delete(f"/v1/worlds/{expected.headers['Worldwell-World']}")


@pytest.mark.injected
@pytest.mark.parametrize("name", ["mesh.glb", "mesh.obj"])
def test_a_disk_that_fills_at_any_stage_fails_the_job_while_downloads_go_on(faulty, name):
    path, spec = f"/v1/generate/{name}", long_gallery(1)
    cached = faulty.make(gallery(1))["files"]["mesh.glb"]
    kept = faulty.get(cached).body
    total, expected = faulty.count_calls(1, path, spec)
    failures = 0
    for call in range(total // 20, total, max(1, total // (3 * EFFORT))):
        faulty.counts[1] = call
        waiting = threading.Timer(5, faulty.counts.__setitem__, (1, NEVER))  # a run that cannot be claimed just waits
        waiting.start()
        reply = faulty.post(path, spec)
        waiting.cancel()
        if reply.status != 200:
            assert "disk is full; free some space" in reply.problem(503)["detail"]
            failures += 1
        assert faulty.get(cached).body == kept

        faulty.counts[1] = NEVER
        faulty.await_metric("running_jobs", lambda count: count == 0)
        faulty.make(gallery(call))  # the one worker is free again
        assert faulty.count_calls(1, path, spec)[1].body == expected.body
    assert failures >= 2

"""What earlier releases stored opens whole. tests/cluster does the same with their PostgreSQL dumps."""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

from harness import WAIT

RELEASES = sorted((Path(__file__).parent / "stored").glob("*.json"))


def assert_serves(server, release):
    contents = json.loads(release.read_text())
    for url, checksum in contents["files"].items():
        assert hashlib.sha256(server.get(url).body).hexdigest() == checksum, url
    worlds = {world["kind"]: world for world in server.each("worlds") if world["seed"] == 1}
    assert worlds.keys() == {"tunnel", "cave", "indoor", "terrain"}
    assert [world["id"] for world in worlds.values() if world["pinned"]] == [contents["pinned"]]
    for world in worlds.values():
        assert server.get(world["files"]["preview.png"]).body.startswith(b"\x89PNG")
        assert server.get(world["files"]["mesh.ply"]).body.startswith(b"ply\n")

    kinds = server.get("/v1/kinds").json()["kinds"]
    (batch,) = server.each("batches")
    assert server.get(batch["links"]["self"], WAIT).json()["succeeded"] == 4
    (job,) = (job for job in server.each("jobs") if job["seed"] == 2)
    # A job that waits while its generator changes is known, but cannot be made.
    if any((kind["name"], kind["revision"]) == ("tunnel", worlds["tunnel"]["revision"]) for kind in kinds):
        assert server.get(job["links"]["self"], WAIT).json()["state"] == "succeeded"


def test_every_schema_has_its_stored_files(start):
    server = start()
    server.stop()
    version = int.from_bytes(server.database.read_bytes()[60:64], "big")  # SQLite's user_version
    assert [release.stem for release in RELEASES] == [f"schema-{number}" for number in range(1, version + 1)]


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_an_earlier_database_opens_whole(release, start, tmp_path):
    shutil.copy(release.with_suffix(".db"), tmp_path / "worldwell.db")
    assert_serves(start(), release)

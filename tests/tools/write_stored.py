"""Writes this release's databases into tests/service/stored, with the checksums of what they serve.

Usage: PYTHONPATH=tests/cluster:tests/service write_stored.py VERSION
"""

import gzip
import hashlib
import json
import sqlite3
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import closing
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from machines import Postgres

harness: Any = import_module("harness")

SPECS = [
    harness.gallery(1, radius=2, resolution=1),
    {"kind": "cave", "seed": 1, "nodes": [[0, 0, 0], [12, 0, 2]], "passages": [{"nodes": [0, 1]}], "resolution": 0.8},
    {"kind": "indoor", "seed": 1, "size": [4, 4], "difficulty": 1},
    harness.MEADOW | {"seed": 1, "missions": {"count": 2}},
]


def fill(start: Callable[..., Any]) -> dict[str, Any]:
    """A world of each kind, one of them pinned and with a derived file; then a job and a batch that wait."""
    with closing(start()) as server:
        worlds = [server.make(spec) for spec in SPECS]
        server.request("PUT", f"/v1/worlds/{worlds[0]['id']}/pin")
        geometries = ["heightmap.npy" if world["kind"] == "terrain" else "mesh.glb" for world in worlds]
        urls = [
            world["files"][name]
            for world, geometry in zip(worlds, geometries, strict=True)
            for name in ("world.json", geometry)
        ]
        files = {
            url: hashlib.sha256(server.get(url).body).hexdigest() for url in [*urls, worlds[0]["files"]["axis.csv"]]
        }
    with closing(start(workers=0)) as server:
        server.post("/v1/jobs", harness.gallery(2)).json(202)
        server.batch(harness.gallery(None), 2, 3, radius=[2, 3])
    return {"files": files, "pinned": worlds[0]["id"]}


def main() -> None:
    stem = harness.ROOT / f"tests/service/stored/schema-{int(sys.argv[1])}"
    with tempfile.TemporaryDirectory() as folder, closing(Postgres()) as postgres:
        file = Path(folder) / "worldwell.db"
        contents = fill(partial(harness.Server, file))
        if fill(partial(harness.Server, file, url=postgres.url)) != contents:
            raise RuntimeError("the two databases serve different bytes")
        with closing(sqlite3.connect(file)) as database:
            database.execute("VACUUM INTO ?", [f"{stem}.db"])
        dump = subprocess.check_output(["pg_dump", "--no-owner", "--schema=worldwell", postgres.url])
    # Lines such as \restrict are for psql alone, and older ones refuse them.
    script = b"".join(line for line in dump.splitlines(True) if not line.startswith((b"\\restrict", b"\\unrestrict")))
    Path(f"{stem}.sql.gz").write_bytes(gzip.compress(script, mtime=0))
    Path(f"{stem}.json").write_text(json.dumps(contents, indent=1) + "\n")


if __name__ == "__main__":
    main()

"""Records what specs give, so that every later release can be held to it.

A recording is a file in worlds/, and is never changed. Its first line lists the members that world.json had at the
time, for each kind. Members that a later release adds are left out of the comparison. Each further line is one world.
"""

import hashlib
import io
import json
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from os import sched_getaffinity
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from library import world_of
from program import Spec
from worldwell.glb import Glb

FOLDER = Path(__file__).parent / "worlds"
THREADS = len(sched_getaffinity(0))

Members = dict[str, "Members"]  # nested names; the items of an array count as the array itself
Record = dict[str, Any]


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:12]


def digest_array(array: NDArray[Any]) -> str:
    return digest(f"{array.dtype.str}{array.shape}".encode() + array.tobytes())


def add_members(value: Any, members: Members) -> None:
    if isinstance(value, list):
        for item in value:
            add_members(item, members)
    elif isinstance(value, dict):
        for name, member in value.items():
            add_members(member, members.setdefault(name, {}))


def keep_members(value: Any, members: Members) -> Any:
    if isinstance(value, list):
        return [keep_members(item, members) for item in value]
    if isinstance(value, dict):
        return {name: keep_members(member, members[name]) for name, member in value.items() if name in members}
    return value


def build(spec: Spec) -> tuple[dict[str, Any], dict[str, str]]:
    """Returns world.json, and a digest of each array of the geometry."""
    with world_of(spec) as export:
        document, mesh = json.loads(export("world.json")), Glb(export("mesh.glb"))
        arrays = {"vertices": mesh.vectors("POSITION"), "normals": mesh.vectors("NORMAL"), "triangles": mesh.faces()}
        if document["kind"] == "terrain":
            arrays["heights"] = np.load(io.BytesIO(export("heightmap.npy")))
    return document, {name: digest_array(array) for name, array in arrays.items()}


def describe(document: dict[str, Any], geometry: dict[str, str], members: Members) -> Record:
    kept = keep_members(document, members)
    facts = {name: kept.pop(name) for name in ("id", "kind", "warnings")}
    return facts | geometry | {name: digest(json.dumps(kept[name], sort_keys=True).encode()) for name in sorted(kept)}


def differences(recorded: Record, now: Record) -> list[str]:
    """Names what has changed. A world may gain warnings, but it may not lose one."""
    now = now | {"warnings": [warning for warning in now["warnings"] if warning in recorded["warnings"]]}
    return sorted(name for name in recorded.keys() | now.keys() if recorded.get(name) != now.get(name))


def read(path: Path) -> tuple[dict[str, Members], list[dict[str, Any]]]:
    members, *worlds = map(json.loads, path.read_text().splitlines())
    return members, worlds


def record(name: str, specs: Iterable[Spec]) -> None:
    specs = list(specs)
    with ThreadPoolExecutor(THREADS) as pool:
        built = list(pool.map(build, specs))
    members: dict[str, Members] = {}
    for document, _ in built:
        add_members(document, members.setdefault(document["kind"], {}))
    worlds = [
        {"given": spec, "world": describe(document, geometry, members[document["kind"]])}
        for spec, (document, geometry) in zip(specs, built, strict=True)
    ]
    with (FOLDER / f"{name}.jsonl").open("x") as file:
        file.writelines(json.dumps(line, separators=(",", ":")) + "\n" for line in [members, *worlds])

"""Records what each exporter writes at its revision, for a few small worlds.

A file is decoded before it is hashed, because compressed bytes depend on the version of zlib or libdeflate. What
meshoptimizer or Embree computes depends on their builds and on the processor, so it is measured instead of hashed.
"""

import ctypes
import io
import json
import math
import struct
import zipfile
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from library import call, file_revisions, world_of
from program import Refused, Spec
from recorded_worlds import digest, digest_array

RECORDING = Path(__file__).parent / "files.json"

# A file's fingerprint is flat: "ranges.npy mean" is a measure of that member of an archive.
Fingerprint = dict[str, str | float]

# The share by which each measure may differ.
TOLERANCES = {"normals": 1e-3, "mean": 0.01, "ray": 1e-4}

SCANS = {"count": 20, "beams": 90, "rings": 3, "noise": 0.01, "pitch": [-5, 5], "roll": [-5, 5]}
FORK: Spec = {"nodes": [[0, 0, 0], [22, 2, 1], [45, -6, 0], [28, 24, 2]], "tunnels": [[0, 1, 2], [1, 3]], "radius": 2}
SAMPLES: dict[str, Spec] = {
    "tunnel": FORK | {"seed": 1, "rocks": {"count": 3}, "scans": SCANS},
    "round tunnel": FORK | {"seed": 2, "floor": False, "scans": SCANS},
    "cave": {"kind": "cave", "seed": 3, "nodes": FORK["nodes"][:3], "passages": [[0, 1, 2]], "scans": SCANS},
    "indoor": {"kind": "indoor", "seed": 4, "difficulty": 8, "size": [6, 7], "ceiling": True, "scans": SCANS},
    "terrain": {"kind": "terrain", "seed": 5, "samples": 140, "spacing": 0.2, "missions": {"count": 3}, "scans": SCANS},
    "mine": FORK | {"seed": 6, "style": "hard_rock", "artifacts": 9, "scans": SCANS},
    "search": {"kind": "terrain", "seed": 7, "samples": 100, "spacing": 0.2, "artifacts": 3, "missions": {"count": 1}},
}

# Options that take another path through an exporter.
VARIANTS: dict[str, list[dict[str, Any]]] = {"mujoco.zip": [{"collider": "convex"}, {"visual": False}]}


def of_png(content: bytes) -> Fingerprint:
    image = Image.open(io.BytesIO(content))
    palette = bytes(image.getpalette() or []) if image.mode == "P" else b""
    return {"": digest(palette + digest_array(np.asarray(image).astype("<u2")).encode())}


def of_ranges(content: bytes) -> Fingerprint:
    """Single rays show small changes, such as to the noise. The mean allows for a ray that grazes an edge."""
    ranges = np.load(io.BytesIO(content))
    rays = {f"{index} ray": float(ranges.flat[index]) for index in range(0, ranges.size, 701)}
    return {"": f"{ranges.dtype.str} {ranges.shape}", "mean": float(np.mean(np.log1p(ranges))), **rays}


def of_meshopt_glb(content: bytes) -> Fingerprint:
    (size,) = struct.unpack_from("<I", content, 12)
    document, buffer, found = json.loads(content[20 : 20 + size]), content[28 + size :], Fingerprint()
    for index, view in enumerate(document["bufferViews"]):
        packed = view["extensions"]["EXT_meshopt_compression"]
        source = buffer[packed.pop("byteOffset", 0) :][: packed.pop("byteLength")]
        items = np.zeros((packed["count"], packed["byteStride"]), np.int8)
        decoder = "meshopt_decodeIndexBuffer" if packed["mode"] == "TRIANGLES" else "meshopt_decodeVertexBuffer"
        shape = map(ctypes.c_size_t, items.shape)
        if call(decoder, ctypes.c_int, items.ctypes, *shape, source, ctypes.c_size_t(len(source))):
            raise ValueError(f"buffer view {index} does not decode")
        if packed["mode"] == "TRIANGLES":  # the codec may start a triangle at any of its corners
            triangles = items.view("<u4").reshape(-1, 3)
            items = np.take_along_axis(triangles, (triangles.argmin(1)[:, None] + np.arange(3)) % 3, 1)
        if packed.get("filter") == "OCTAHEDRAL":
            found["normals"] = float(np.mean((items[:, :2] + 128.0) * [1, 2]))
        else:
            found[f"view {index}"] = digest_array(items)
    del document["buffers"][0]["byteLength"]
    return found | {"": digest(json.dumps(document).encode())}


def of_archive(content: bytes) -> Fingerprint:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {name: fingerprint(name, archive.read(name)) for name in archive.namelist()}
    hashes = [(name, found.pop("")) for name, found in members.items()]
    measures = {f"{name} {key}": value for name, found in members.items() for key, value in found.items()}
    return {"": digest(json.dumps(hashes).encode()), **measures}


def fingerprint(name: str, content: bytes) -> Fingerprint:
    if name.endswith((".zip", ".npz")):
        return of_archive(content)
    if name.endswith(".png"):
        return of_png(content)
    if name == "ranges.npy":
        return of_ranges(content)
    if name == "mesh.meshopt.glb":
        return of_meshopt_glb(content)
    return {"": digest(content)}


def differences(recorded: Fingerprint, now: Fingerprint) -> list[str]:
    def is_same(key: str) -> bool:
        old, new = recorded.get(key), now.get(key)
        if isinstance(old, float) and isinstance(new, float):
            return math.isclose(old, new, rel_tol=TOLERANCES[key.split()[-1]])
        return old == new

    return [key or "content" for key in sorted(recorded.keys() | now.keys()) if not is_same(key)]


def fingerprint_all() -> dict[str, dict[str, Any]]:
    """For each file, its revision and its fingerprint in each sample world that has it."""
    files: dict[str, dict[str, Any]] = {
        name: {"revision": revision, "samples": {}} for name, revision in file_revisions().items()
    }
    for sample, spec in SAMPLES.items():
        with world_of(spec) as export:
            for name, file in files.items():
                try:
                    file["samples"][sample] = fingerprint(name, export(name))
                    for options in VARIANTS.get(name, []):
                        file["samples"][f"{sample}, {json.dumps(options)}"] = fingerprint(name, export(name, **options))
                except Refused as refusal:
                    if not str(refusal).startswith(f"this world has no {name}"):
                        raise
    return files


def record() -> None:
    """Adds new files and samples, and replaces a file's entry only if its revision has risen."""
    files = json.loads(RECORDING.read_text()) if RECORDING.exists() else {}
    for name, now in fingerprint_all().items():
        if name not in files or now["revision"] > files[name]["revision"]:
            files[name] = now
        files[name]["samples"] = now["samples"] | files[name]["samples"]
    RECORDING.write_text(
        "{\n" + ",\n".join(f"{json.dumps(name)}: {json.dumps(file)}" for name, file in files.items()) + "\n}\n"
    )

"""The papers' own ways, timed beside ours: Open3D's Poisson reconstruction, and the terrain formula in numpy."""

import json
import math
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import open3d

from measuring import report, run_program, seconds
from targets import LISTING, generate


def poisson(folder: Path) -> None:
    """Equal detail is the octree depth whose mesh is nearest to ours in triangles."""
    run_program("generate", "-", "--out", folder, "--files", "cloud.ply,world.json", text=json.dumps(LISTING))
    cloud = open3d.io.read_point_cloud(folder / "cloud.ply")
    wanted, tries = json.loads((folder / "world.json").read_text())["metrics"]["triangles"], []
    for depth in range(6, 10):
        began = time.process_time()
        mesh = open3d.geometry.TriangleMesh.create_from_point_cloud_poisson(cloud, depth=depth, n_threads=1)[0]
        tries.append((len(mesh.triangles), time.process_time() - began, depth))
    triangles, theirs, depth = min(tries, key=lambda one: abs(math.log(one[0] / wanted)))
    note = f"{theirs:.2f} s at depth {depth}, {triangles} triangles against our {wanted}"
    for mesher in "field", "poisson":
        ours = [generate(folder, LISTING | {"mesher": mesher}, "1..1").cost.cpu for _ in range(5)]
        report(f"Open3D against our {mesher} mesher", [theirs / own for own in ours], note=note)


def direct_terrain(fields: dict[str, Any]) -> None:
    """Each band's sum, term by term over the whole map, down to a wavelength of two samples."""
    side = (np.arange(fields["samples"]) - (fields["samples"] - 1) / 2) * fields["spacing"]
    x, y = np.meshgrid(side, side)
    ratio, longest, random = fields["frequency_ratio"], fields["longest_wavelength"], np.random.default_rng(0)
    product = np.ones_like(x)
    for band in fields["bands"]:
        heights = np.zeros_like(x)
        for ridge in range(1, band["ridges"] + 1):
            along = x * math.cos(math.pi * ridge / band["ridges"]) + y * math.sin(math.pi * ridge / band["ridges"])
            for octave in range(1 + int(math.log(longest / (2 * fields["spacing"]), ratio))):
                phase, k = random.uniform(0, 2 * math.pi), 2 * math.pi * ratio**octave / longest
                heights += ratio ** ((band["dimension"] - 3) * octave) * (math.cos(phase) - np.cos(k * along + phase))
        product *= (heights - heights.mean()) / np.ptp(heights) + fields["band_offset"]


def terrain(folder: Path) -> None:
    run_program("generate", "-", "--out", folder, "--files", "world.json", text='{"kind": "terrain", "seed": 1}')
    world = json.loads((folder / "world.json").read_text())
    theirs = seconds(lambda: direct_terrain(world["spec"] | world["resolved"]), time.process_time)
    ours = [generate(folder, {"kind": "terrain"}, "1..1").cost.cpu for _ in range(5)]
    report("numpy's heights against our whole terrain", [theirs / own for own in ours], note=f"{theirs:.1f} s")


def main() -> None:
    print("CPU time, on one thread")
    for case in poisson, terrain:
        with tempfile.TemporaryDirectory() as folder:
            case(Path(folder))


if __name__ == "__main__":
    main()

"""Terrain specs to sweep, and what their worlds must have besides the guarantees."""

from collections.abc import Iterator
from pathlib import Path
from random import Random

import numpy as np
from PIL import Image
from scipy import ndimage

from program import Spec
from scene import Array, Scene

COUNT = 300
QUICK_COUNT = 12
FILES = "world.json,mesh.glb,heightmap.npy,heightmap.png,roughness.png"


def spec(index: int, random: Random) -> Spec:
    variations: list[Spec] = [
        {},
        {"samples": random.randint(33, 70)},
        {"samples": random.randint(200, 600), "mesh_error": random.choice([0, 0.005, 0.3])},
        {"samples": random.randint(33, 300), "spacing": random.choice([0.1, 0.5, 2])},
        {"samples": 400, "robot": {"radius": 0.25, "height": 0.3, "max_slope": 40, "max_step": 0.1}},
        {"samples": 513, "bands": [{"ridges": random.randint(12, 40)}], "height_rms": 0.05},
    ]
    return {"difficulty": index * 37 % 101 / 10} | variations[index % len(variations)]


def classes_of(heights: Array, spacing: float, thresholds: list[float]) -> Array:
    padded, side = np.pad(heights.astype(float), 1, "edge"), len(heights)
    neighbours = [(x, y) for x in range(3) for y in range(3) if (x, y) != (1, 1)]
    slopes = [np.abs(padded[y : y + side, x : x + side] - heights) / np.hypot(x - 1, y - 1) for x, y in neighbours]
    return np.asarray(np.searchsorted(thresholds, np.max(slopes, 0) / spacing))


def close(members: Array, radius: float) -> Array:
    offsets = np.arange(-int(radius), int(radius) + 1)
    disk = np.hypot(*np.meshgrid(offsets, offsets)) <= radius
    return np.asarray(ndimage.binary_erosion(ndimage.binary_dilation(members, disk), disk, border_value=1))


def faults(scene: Scene, folder: Path) -> Iterator[str]:
    world, resolved, heights = scene.world, scene.world["resolved"], np.load(folder / "heightmap.npy")
    side, spacing = resolved["samples"], resolved["spacing"]
    if (
        heights.shape != (side, side)
        or abs(heights.mean()) > 1e-4
        or abs(heights.std() / resolved["height_rms"] - 1) > 1e-3
    ):
        yield "the heights are not of the size, mean and deviation asked"

    levels, low, high = (
        np.array(Image.open(folder / "heightmap.png"))[::-1],
        world["heightmap"]["min"],
        world["heightmap"]["max"],
    )
    if (levels.min(), levels.max()) != (0, 65535) or np.abs(levels - (heights - low) / (high - low) * 65535).max() > 1:
        yield "heightmap.png is not the heights over the full range"

    # The rays keep a hair inside the rim, and off the mesh's own edges.
    along = (np.arange(side) - (side - 1) / 2) * spacing * (1 - 1e-6)
    x, y = np.meshgrid(along, along)
    drops = scene.cast(np.stack([x, y, 0 * x + high + 1], -1), np.array([0.0, 0.0, -1.0]))[0]
    if np.abs(high + 1 - drops - heights).max() > resolved["mesh_error"] + 1e-3 * max(1, spacing):
        yield "the mesh strays from the heights"
    sides = np.sort(np.stack([scene.faces, np.roll(scene.faces, -1, 1)], -1).reshape(-1, 2)) @ [len(scene.vertices), 1]
    keys, uses = np.unique(sides, return_counts=True)
    middles = scene.vertices[np.stack(np.divmod(keys[uses == 1], len(scene.vertices)))].mean(0)
    if uses.max() > 2 or (np.abs(middles[:, :2]).max(1) < along[-1] - spacing / 4).any():
        yield "the mesh has a crack"

    classes, border = (
        classes_of(heights, spacing, resolved["thresholds"]),
        int(np.ceil(resolved["border"] / spacing - 1e-9)),
    )
    inner = classes[border : side - border, border : side - border]
    if not np.allclose(
        np.bincount(inner.ravel(), minlength=3) / inner.size, list(world["metrics"]["area_shares"].values()), 0, 1e-3
    ):
        yield "the area shares are wrong"
    pictured = np.array(Image.open(folder / "roughness.png"))[::-1]
    closed = sum(close(classes > level, resolved["closing_radius"] / spacing + 1e-9).astype(int) for level in (0, 1))
    if np.mean(pictured % 3 != closed) > 1e-3:
        yield "roughness.png is not the closed classes"

    for mission in world["missions"]:
        ends = np.array([mission["start"], mission["goal"]])[:, :2]
        start, goal = (pictured[row, column] for column, row in np.rint(ends / spacing + (side - 1) / 2).astype(int))
        heading = np.array([np.cos(np.radians(mission["yaw"])), np.sin(np.radians(mission["yaw"]))])
        if start != 0 or goal % 3 == 2 or np.abs(ends).max() > along[-1] - resolved["border"] + 2e-3:
            yield "a mission starts or ends where it may not"
        if not np.allclose(ends[1] - ends[0], resolved["missions"]["length"] * heading, 0, 2e-3):
            yield "a mission is not of the length and heading stated"

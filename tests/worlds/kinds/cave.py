"""Cave specs to sweep, and what their worlds must have besides the guarantees."""

from collections.abc import Iterator
from pathlib import Path
from random import Random

import numpy as np
from scipy.spatial import cKDTree

from program import Spec
from scene import Scene

COUNT = 500
QUICK_COUNT = 8
FILES = "world.json,mesh.glb"


def spec(index: int, random: Random) -> Spec:
    corner = [random.uniform(-3e3, 3e3) for _ in range(3)]
    size = [random.uniform(30, 90), random.uniform(30, 90), random.uniform(5, 40)]
    guide = [[30 * i + random.uniform(-9, 9), random.uniform(-30, 30), random.uniform(-20, 20)] for i in range(5)]
    variations: list[Spec] = [
        {},
        {"bounds": {"min": corner, "max": [a + b for a, b in zip(corner, size, strict=True)]}},
        {},
        {"nodes": guide, "passages": [{"nodes": [0, 1, 2, 3]}, {"nodes": [1, 4], "radius": 1}], "connect_dead_ends": 1},
        {"rules": {"Z": "I[Q[C[T[TQ]]]]"}, "iterations": random.randint(1, 2), "missions": {"count": 3}},
        {
            "direction": [random.uniform(-1, 1), 1, -0.4],
            "max_slope": random.choice([0, 5, 20, 90]),
            "connect_dead_ends": 1,
        },
        {},
        {
            "robot": {"radius": random.choice([0.1, 0.9])},
            "speleothems": {"density": 1, "coverage": 1},
            "missions": {"count": 3},
        },
    ]
    return {"difficulty": index * 37 % 101 / 10} | variations[index % len(variations)]


def faults(scene: Scene, folder: Path) -> Iterator[str]:
    world, resolved, metrics = scene.world, scene.world["resolved"], scene.world["metrics"]
    if (
        "bounds" in resolved
        and ((scene.vertices < resolved["bounds"]["min"]) | (scene.vertices > resolved["bounds"]["max"])).any()
    ):
        yield "the mesh leaves its bounds"

    nodes = np.array(world["graph"]["nodes"])
    steps = np.array([nodes[edge["to"]] - nodes[edge["from"]] for edge in world["graph"]["edges"]])
    allowed = np.linalg.norm(steps, axis=1) * np.sin(np.radians(resolved["max_slope"]))
    if "passages" not in world["spec"] and (np.abs(steps[:, 2]) > allowed + 0.003).any():
        yield "a passage is too steep"
    if abs(metrics["branch_tips_joined"] - resolved["connect_dead_ends"] * metrics["branch_tips"]) > 0.5 + 1e-9:
        yield "the share of dead ends joined is not the one asked"
    if metrics["loops"] < metrics["branch_tips_joined"] / 2:
        yield "joined dead ends made no loops"

    tips = [one["tip"] for one in world["speleothems"] if one["type"] != "column"]
    if tips and cKDTree(scene.vertices).query(tips)[0].max() > 2.5 * resolved["resolution"]:
        yield "a listed speleothem is not in the mesh"
    if scene.colours.std(0).min() < 0.01:
        yield "the rock has no strata"

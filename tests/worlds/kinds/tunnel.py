"""Tunnel specs to sweep, and what their worlds must have besides the guarantees."""

import math
from collections.abc import Iterator
from pathlib import Path
from random import Random

from program import Spec
from scene import Scene

COUNT = 1400  # 1,000 generated and 400 drawn
QUICK_COUNT = 28
FILES = "world.json,mesh.glb"


def drawing(nodes: list[list[float]], tunnels: list[list[int]], random: Random) -> Spec:
    radii = [random.choice([3, 3, round(random.uniform(1.5, 4), 1)]) for _ in tunnels]
    return {
        "nodes": nodes,
        "tunnels": [{"nodes": chain, "radius": radius} for chain, radius in zip(tunnels, radii, strict=True)],
        "roughness": random.choice([0, 0.2, 0.4, 0.6]),
        "missions": {"count": 3},
    }


def ray(degrees: float, length: float, grade: float) -> list[float]:
    return [length * math.cos(math.radians(degrees)), length * math.sin(math.radians(degrees)), length * grade]


def shallow_fork(random: Random) -> Spec:
    prongs = [ray(angle, 200, random.uniform(-0.03, 0.03)) for angle in (0, random.uniform(5, 30))]
    return drawing([[-30, 0, 0], [0, 0, 0], *prongs], [[0, 1, 2], [1, 3]], random)


def sloped_crossing(random: Random) -> Spec:
    lines = [(angle, random.uniform(-0.2, 0.2)) for angle in (0, random.uniform(40, 90))]
    ends = [ray(angle, length, grade) for angle, grade in lines for length in (-60, 60)]
    return drawing([[0, 0, 0], *ends], [[1, 0, 2], [3, 0, 4]], random)


def on_grid_planes(random: Random) -> Spec:
    side = 4 * random.randint(5, 10)
    nodes: list[list[float]] = [[0, 0, 0], [side, 0, 0], [side, side, 0], [0, side, 0]]
    tunnels = [{"nodes": [i, (i + 1) % 4]} for i in range(4)]
    floor = random.choice([False, {"depth": 1, "roughness": 0}, {"depth": 1.5, "roughness": 0}])
    return {
        "nodes": nodes,
        "tunnels": tunnels,
        "radius": random.choice([2, 3, 4]),
        "resolution": 0.5,
        "roughness": 0,
        "floor": floor,
    }


def first_listing(random: Random) -> Spec:
    plan = [(0, 0), (25, 0), (50, 0), (70, 20), (50, 40), (25, 40), (0, 40)]
    return drawing([[x, y, random.randint(-3, 3)] for x, y in plan], [[0, 1, 2, 3, 4, 5, 6], [1, 5], [2, 4]], random)


def circuit(random: Random) -> Spec:
    nodes = [
        ray(angle + random.uniform(-15, 15), random.uniform(35, 55), random.uniform(-0.08, 0.08))
        for angle in range(0, 360, 60)
    ]
    return drawing(nodes, [[0, 1, 2, 3, 4, 5, 0], [0, 3]], random)


def far_away(random: Random) -> Spec:
    spec = random.choice([shallow_fork, sloped_crossing, first_listing])(random)
    offset = [random.choice([-1, 1]) * random.uniform(2e3, 9e4) for _ in range(2)] + [random.uniform(-3e3, 3e3)]
    return spec | {"nodes": [[a + b for a, b in zip(node, offset, strict=True)] for node in spec["nodes"]]}


def shaft(random: Random) -> Spec:
    top = [random.uniform(-8, 8), random.uniform(0, 12), random.choice([-1, 1]) * random.uniform(25, 50)]
    return drawing([[-30, 0, 0], [0, 0, 0], [30, 0, 0], top], [[0, 1, 2], [1, 3]], random) | {"goal": 3}


def drawn_and_grown(random: Random) -> Spec:
    return first_listing(random) | {"grown": {"count": 4}, "connectors": {"count": 1}}


DRAWINGS = [shallow_fork, sloped_crossing, on_grid_planes, first_listing, circuit, far_away, shaft, drawn_and_grown]


def spec(index: int, random: Random) -> Spec:
    round_number, turn = divmod(index, 7)
    if turn < 5:
        return {"difficulty": (5 * round_number + turn) * 37 % 101 / 10}
    return DRAWINGS[(2 * round_number + turn) % len(DRAWINGS)](random)


def faults(scene: Scene, folder: Path) -> Iterator[str]:
    world = scene.world
    asked = (
        world["resolved"]["grown"]["count"]
        + world["resolved"]["connectors"]["count"]
        + len(world["spec"].get("tunnels", []))
    )
    if len(world["tunnels"]) != asked:
        yield "tunnels are missing"
    if world["spec"].get("goal") == 3:
        if world["missions"][0]["travel"] != "fly" or not world["warnings"]:
            yield "a shaft is not flown, or has no warning"
    elif world["spec"].get("floor") is not False and any(mission["travel"] != "drive" for mission in world["missions"]):
        yield f"a mission flies: {world['warnings']}"

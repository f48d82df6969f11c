"""Tunnel specs with grids, cave-ins, chambers, rocks and the Poisson mesher, and what their worlds must have."""

from collections.abc import Iterator
from pathlib import Path
from random import Random

import numpy as np

from guarantees import AROUND, UP
from kinds.tunnel import circuit, first_listing, shallow_fork, sloped_crossing
from program import Spec
from scene import Scene

COUNT = 600
QUICK_COUNT = 12
FILES = "world.json,mesh.glb"


def spec(index: int, random: Random) -> Spec:
    difficulty, chambers = index * 37 % 101 / 10, random.randint(0, 1)
    if index % 3 == 0:
        rows, columns = random.randint(3, 5), random.randint(3, 4)
        network: Spec = {"grid": {"rows": rows, "columns": columns, "spacing": random.choice([22, 25, 31.7])}}
        falls = random.randint(0, (rows - 1) * (columns - 1) + 3)
        chambers = random.randint(1, 2) * (falls < 2)
    elif index % 3 == 1:
        network, falls = {"grown": {"count": 5}, "connectors": {"count": 2}}, random.randint(0, 4)
        chambers *= falls == 0
    else:
        network = random.choice([first_listing, circuit, sloped_crossing, shallow_fork])(random)
        falls = 1 - chambers
        chambers *= len(network["nodes"]) > 4
    return network | {
        "kind": "tunnel",
        "difficulty": difficulty,
        "cave_ins": {"count": falls, "mode": random.choice(["remove", "block"])},
        "chambers": {"count": chambers},
        "rocks": {"count": random.choice([0, 12])},
        "mesher": "poisson" if index % 4 == 1 else "field",
        "missions": {"count": 3},
    }


def faults(scene: Scene, folder: Path) -> Iterator[str]:
    world, asked = scene.world, scene.world["spec"]
    if any(len(world[name]) != asked[name]["count"] for name in ("cave_ins", "chambers", "rocks")):
        yield "cave-ins, chambers or rocks are missing"
    if any(mission["travel"] != "drive" for mission in world["missions"]):
        yield f"a mission flies: {world['warnings']}"

    numbers = world.get("node_numbers", range(len(world["graph"]["nodes"])))
    first, ends = world["missions"][0], [world["resolved"]["start"], world["resolved"]["goal"]]
    if [numbers[first["start_node"]], numbers[first["goal_node"]]] != ends:
        yield "the first mission does not join the spec's start and goal"
    edges = [[numbers[edge["from"]], numbers[edge["to"]]] for edge in world["graph"]["edges"]]
    if any(fall["nodes"] in edges for fall in world["cave_ins"]):
        yield "a fallen passage is in the graph"

    def is_air(point: list[float]) -> bool:
        distance, face, _ = scene.cast(np.array(point), UP)
        return bool(np.isfinite(distance) and scene.face_normals[face][2] < 0)

    if any(is_air(fall["position"]) for fall in world["cave_ins"]):
        yield "a fallen passage is open"
    if any(is_air(rock["position"] + 0.3 * rock["height"] * UP) for rock in world["rocks"]):
        yield "a rock is not in the mesh"
    for chamber in world["chambers"]:
        if np.median(scene.cast(np.array(chamber["position"]), AROUND)[0]) < 0.75 * chamber["radius"]:
            yield "a chamber is not in the mesh"

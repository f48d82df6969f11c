"""Requests in plain terms: a named robot, a size, and now and then one more field. Whatever is left open must fit."""

import re
from collections.abc import Iterator
from pathlib import Path
from random import Random
from typing import Any

from program import Spec
from scene import Scene

COUNT, QUICK_COUNT = 2000, 40
FILES = "world.json,mesh.glb"
KINDS = ["tunnel", "cave", "indoor", "terrain"]
ROBOTS = ["turtlebot3", "jackal", "husky", "go2", "spot", "anymal", "humanoid", "loader", "car", "drone"]
SIZES: dict[str, list[Spec]] = {
    "tunnel": [{"length": length} for length in (100, 170, 300, 500, 1200)],
    "cave": [{"length": length} for length in (100, 170, 300, 500)],
    "indoor": [{"extent": extent} for extent in ([12, 12], [30, 20], [20, 50], 70)],
    "terrain": [{"extent": extent} for extent in (12, 20, 40, 100)],
}
OTHERS: dict[str, list[Spec]] = {
    "tunnel": [
        *({"radius": radius} for radius in (1.2, 2.5, 6)),
        {"roughness": 0.5},
        {"noise_wavelength": 1.5},
        {"resolution": 0.8},
        {"floor": {"depth": 1}},
        {"floor": {"roughness": 0.05}},
        {"grown": {"count": 5}},
        {"connectors": {"count": 2}},
        {"chambers": {"count": 2}},
        {"rocks": {"count": 10}},
        {"cave_ins": {"count": 2, "mode": "block"}},
        {"grid": {"rows": 2}},
        {"missions": {"count": 5}},
    ],
    "cave": [
        *({"radius": radius} for radius in (1, [2, 4])),
        {"resolution": 0.5},
        {"max_slope": 30},
        {"connect_dead_ends": 1},
        {"direction": [1, 0, -0.2]},
        {"turtle": {"step": 4}},
        {"speleothems": {"density": 0.8}},
        {"missions": {"count": 5}},
    ],
    "indoor": [
        {"hallways": "irregular"},
        {"rules": "classic"},
        {"ceiling": True},
        {"wall_height": 2},
        {"door_width": 0.94},
        {"victims": 3},
        {"missions": {"count": 5}},
    ],
    "terrain": [
        {"spacing": 0.1},
        {"samples": 257},
        {"fractal_dimension": 2.7},
        {"height_rms": 0.3},
        {"band_offset": 1},
        {"missions": {"count": 3}},
    ],
}


def spec(index: int, random: Random) -> Spec:
    kind = KINDS[index % len(KINDS)]
    robot = ROBOTS[index // len(KINDS) % len(ROBOTS)]
    size = random.choice([{}, *SIZES[kind]])
    other = random.choice(OTHERS[kind]) if random.random() < 0.6 else {}
    return {"kind": kind, "robot": robot, "difficulty": random.choice([0, 10, *range(11)]), **size, **other}


def remedy(given: Spec, refusal: str) -> Spec | None:
    """Follows a refusal's advice. It must blame a field that was given, and no choice of the program's own."""
    found = re.search(r": /([\w/]+): (?!leaves no good).*?(?:use|needs|set ([\w.]+) to) \D{0,9}(\d+\.?\d*)", refusal)
    if not found or found[1].split("/")[0] not in given:
        return None
    name, *inner = found[2].split(".") if found[2] else found[1].split("/")
    outer = {"preset": given[name]} if name == "robot" else given[name]
    return given | {name: outer | {inner[0]: float(found[3])} if inner else float(found[3])}


def faults(scene: Scene, folder: Path) -> Iterator[str]:
    yield from request_faults(scene.world)


def request_faults(world: dict[str, Any]) -> Iterator[str]:
    asked, resolved = world["spec"], world["resolved"]
    if {mission["travel"] for mission in world["missions"]} != {asked["robot"]["travel"]}:
        yield "a mission does not travel as asked"
    if not all(mission["route"] for mission in world["missions"]):
        yield "a mission has no route"
    if "length" in asked and abs(world["metrics"]["length"] / asked["length"] - 1) > 0.05:
        yield "the length is not within 5%"
    if "length" in asked and not world["metrics"]["junctions"] and not {"grid", "cave_ins"} & asked.keys():
        yield "the network has no junction"
    if world["kind"] == "indoor" and "extent" in asked:
        if any(abs(3 * cells - metres) > 1.5 for cells, metres in zip(resolved["size"], asked["extent"], strict=True)):
            yield "the building does not have its extent"
    elif "extent" in asked and abs(2 * world["bounds"]["max"][0] - asked["extent"]) > resolved["spacing"] / 2:
        yield "the terrain does not have its extent"

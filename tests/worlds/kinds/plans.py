"""Untidy plans, as a drawing program or a survey gives them, with straight legs and all sorts of cross-sections."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import Any

import numpy as np

from program import Spec
from scene import Array, Scene

COUNT, QUICK_COUNT = 500, 16
FILES = "world.json,mesh.glb"
TUNNEL_FILES = FILES + ",axis.csv"
Line = list[tuple[float, float]]


def mine(random: Random) -> list[Line]:
    """Entries and crosscuts that cross, or end on each other."""
    pitch, skew = random.uniform(16, 30), random.choice([0, random.uniform(-0.5, 0.5)])
    rows, columns = random.randint(2, 3), random.randint(2, 4)
    lines: list[Line] = [[(-1, row), (columns - random.choice([0, 1]), row)] for row in range(rows)]
    lines += [[(column, -random.choice([0, 1])), (column, rows - 1)] for column in range(columns)]
    lines.append([(-1, 0), (-2, 0), (-2, -1), (-3, -1.5)])
    return [[(pitch * (x + skew * y), pitch * y) for x, y in line] for line in lines]


def scribble(random: Random) -> list[Line]:
    """Lines at any angle, which may leave too little rock between them."""
    return [[(random.uniform(0, 90), random.uniform(0, 90)) for _ in range(random.randint(2, 3))] for _ in range(3)]


def spoil(lines: list[Line], random: Random) -> list[Line]:
    """Repeats a line and a point, breaks a line into legs, and adds a stray line."""
    broken = lines.pop(random.randrange(len(lines)))
    lines += [list(leg) for leg in pairwise(broken)]
    lines.append(random.choice(lines)[::-1])
    stuttering = random.choice(lines)
    stuttering.append(stuttering[-1])
    lines.append([(-200, -200), (-190, -200)])
    random.shuffle(lines)
    return lines


def profile(random: Random) -> Spec:
    shape = random.choice(["round", "arched", "rectangular"])
    return {"shape": shape, "width": round(random.uniform(3, 6), 1), "height": round(random.uniform(2.2, 5), 1)}


def spec(index: int, random: Random) -> Spec:
    lines = spoil((scribble if index % 4 == 3 else mine)(random), random)
    turn, dip = random.uniform(0, 2 * math.pi), random.choice([0, random.uniform(0, 0.15)])
    offset = random.choice([(0, 0, 0), (512000, 5200000, 900)])
    nodes, chains = {}, []
    for i, line in enumerate(lines):
        chains.append([f"{i}.{j}" for j in range(len(line))])
        for name, (x, y) in zip(chains[-1], line, strict=True):
            place = (x * math.cos(turn) - y * math.sin(turn), x * math.sin(turn) + y * math.cos(turn), dip * y)
            nodes[name] = [round(a + b + random.uniform(-0.04, 0.04), 3) for a, b in zip(place, offset, strict=True)]

    plan: Spec = {"nodes": nodes, "curve": "straight", "tidy": True, "missions": {"count": 2}}
    sections = {
        "sections": {name: [round(random.uniform(2.5, 6), 1), round(random.uniform(2.2, 4), 1)] for name in nodes}
    }
    if index % 5 == 4:
        return plan | {"kind": "cave", "passages": chains} | random.choice([sections, {"radius": [1, 2]}])
    sizes: list[Spec] = [
        {"radius": round(random.uniform(1.5, 3), 1)},
        {"profile": profile(random) | {"width": 6}, "rocks": {"count": 5}},
        {"profile": profile(random), "chambers": {"count": 1}} if index % 4 != 3 else {},
        {"profile": profile(random), "mesher": "poisson"},
        {"profile": profile(random)["shape"]} | sections,
        *[{"tunnels": [{"nodes": chain, "profile": profile(random)} for chain in chains]}] * 2,
    ]
    robot = random.choice([{}, *({"robot": name} for name in ("husky", "spot", "humanoid", "drone"))])
    return (
        plan | {"kind": "tunnel", "difficulty": random.randint(0, 8), "tunnels": chains} | random.choice(sizes) | robot
    )


def legs_of(plan: Spec) -> Array:
    """The ends of each leg, as the spec has them."""
    chains = [chain["nodes"] if isinstance(chain, dict) else chain for chain in plan.get("tunnels") or plan["passages"]]
    return np.array([[plan["nodes"][a], plan["nodes"][b]] for chain in chains for a, b in pairwise(chain)], float)


def leg_distances(legs: Array, points: Array) -> Array:
    along, offsets = legs[:, 1] - legs[:, 0], points[:, None] - legs[:, 0]
    shares = np.clip((offsets * along).sum(-1) / np.maximum((along * along).sum(-1), 1e-9), 0, 1)
    return np.asarray(np.linalg.norm(offsets - shares[..., None] * along, axis=-1))


def is_fair(plan: Spec, refusal: str) -> bool:
    """Only a scribble may be refused, and only for too little rock at a place that two legs pass within 6 m of."""
    places = re.findall(r"would merge near \((.*?)\)", refusal)
    legs = legs_of(plan)
    if np.abs(legs).max() > 1e5:
        legs -= np.round((legs.min((0, 1)) + legs.max((0, 1))) / 2)
    distances = leg_distances(legs, np.array([place.split(",") for place in places], float).reshape(-1, 3))
    return plan["seed"] % 4 == 3 and len(places) == refusal.count(": /") and bool(((distances < 6).sum(1) > 1).all())


def width_errors(scene: Scene) -> Array:
    """The error of the mesh's width at each station that has a section and is clear of junctions, as a share of what is
    allowed: a quarter of the width, or two cells. The width is the least across the station, as a surveyor takes it."""
    world, spec = scene.world, scene.world["spec"]
    nodes = np.array(world["graph"]["nodes"])
    degrees = np.bincount([edge[end] for edge in world["graph"]["edges"] for end in ("from", "to")])
    stations = world.get("stations") or {str(i): i for i in range(len(spec["nodes"]))}
    names = spec.get("names") or map(str, range(len(spec["nodes"])))
    numbers = list(stations.values())
    turns = np.linspace(0, np.pi, 36, endpoint=False)
    across = np.stack([np.cos(turns), np.sin(turns), 0 * turns], -1)
    errors = []
    for name, section in zip(names, spec.get("sections", []), strict=False):
        if not section or numbers.count(stations.get(name)) != 1:
            continue
        node = nodes[stations[name]]
        if np.linalg.norm(nodes[degrees > 2] - node, axis=1).min(initial=np.inf) > 2 * max(section):
            width = (scene.cast(node, across)[0] + scene.cast(node, -across)[0]).min()
            errors.append((width - section[0]) / max(section[0] / 4, 2 * world["resolved"]["resolution"]))
    return np.array(errors)


def axis_faults(world: dict[str, Any], folder: Path) -> Iterator[str]:
    axis = np.genfromtxt(folder / "axis.csv", delimiter=",", names=True)
    points = np.stack([axis["x"], axis["y"], axis["z"]], -1) + world["resolved"].get("origin", 0)
    if (leg_distances(legs_of(world["spec"]), points).min(1) > axis["radius"]).any():
        yield "the axis is over one radius from the drawn lines"


def faults(scene: Scene, folder: Path) -> Iterator[str]:
    world = scene.world
    if not any("was dropped" in warning for warning in world["warnings"]):
        yield "no warning lists what was dropped"
    if world["kind"] == "tunnel":
        yield from axis_faults(world, folder)
    if world["kind"] == "tunnel" and world["spec"]["seed"] % 4 != 3:
        wanted = world["spec"]["robot"].get("travel", "drive")
        if any(mission["travel"] != wanted for mission in world["missions"]):
            yield f"a mission does not {wanted}: {world['warnings']}"
        if any(word in warning for warning in world["warnings"] for word in ("no wall", "no floor", "too s")):
            yield f"a plain mine has faults: {world['warnings']}"

"""The styles of tunnels and caves, over robots and difficulties. Some get a length, artifacts or another field."""

from collections.abc import Iterator
from pathlib import Path
from random import Random

from kinds.plain import ROBOTS
from program import Spec
from scene import Scene

COUNT, QUICK_COUNT = 1000, 10
FILES = "world.json,mesh.glb"
STYLES = {"hard_rock": "tunnel", "coal": "tunnel", "metro": "tunnel", "karst": "cave", "lava_tube": "cave"}

# What every world of a style has, whatever its size, difficulty and robot.
CLASSES = {
    "hard_rock": {"duct", "pipe", "cable", "lamp"},
    "coal": {"bolt", "lamp", "conveyor"},
    "metro": {"rail", "sleeper", "walkway", "lamp"},
}
OTHERS: dict[str, list[Spec]] = {
    "tunnel": [{"missions": {"count": 6}}, {"rocks": {"count": 5}}, {"roughness": 0.2}, {"chambers": {"count": 1}}],
    "cave": [{"missions": {"count": 6}}, {"connect_dead_ends": 0.6}, {"collapses": 30}, {"surface_seed": 7}],
}


def spec(index: int, random: Random) -> Spec:
    style = list(STYLES)[index % len(STYLES)]
    robot = [None, *ROBOTS][index // len(STYLES) % (len(ROBOTS) + 1)]
    return {
        "kind": STYLES[style],
        "style": style,
        "difficulty": random.choice([0, 10, *range(11)]),
        **({"robot": robot} if robot else {}),
        **random.choice([{}, {"length": random.choice([150, 400, 1000])}]),
        **random.choice([{}, {"artifacts": 10}]),
        **random.choice([{}, random.choice(OTHERS[STYLES[style]])]),
    }


def faults(scene: Scene, folder: Path) -> Iterator[str]:
    world, asked = scene.world, scene.world["spec"]
    travel = asked["robot"].get("travel", "drive" if world["kind"] == "tunnel" else "fly")
    if {mission["travel"] for mission in world["missions"]} != {travel}:
        yield "a mission does not travel as asked"
    if "length" in asked and abs(world["metrics"]["length"] / asked["length"] - 1) > 0.05:
        yield "the length is not within 5%"
    if missing := CLASSES.get(asked["style"], set()) - {item["class"] for item in world.get("objects", [])}:
        yield f"there is no {' or '.join(sorted(missing))}"

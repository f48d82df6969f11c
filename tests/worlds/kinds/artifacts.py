"""Artifacts in worlds of every kind, with no style, over robots and sizes."""

from collections.abc import Iterator
from pathlib import Path
from random import Random

from kinds import plain
from program import Spec
from scene import Scene

COUNT, QUICK_COUNT = 400, 8
FILES, remedy = plain.FILES, plain.remedy


def spec(index: int, random: Random) -> Spec:
    kind = plain.KINDS[index % len(plain.KINDS)]
    robot = random.choice([{}, *({"robot": robot} for robot in plain.ROBOTS)])
    size = random.choice([{}, *plain.SIZES[kind][1:]])
    return {"kind": kind, "difficulty": random.randint(0, 10), "artifacts": random.randint(1, 9), **robot, **size}


def faults(scene: Scene, folder: Path) -> Iterator[str]:
    classes = [item["class"] for item in scene.world["objects"] if item.get("artifact")]
    if len(set(classes)) < len(classes):
        yield "a class comes twice before all have come once"

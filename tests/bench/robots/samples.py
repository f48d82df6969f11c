"""Which worlds the robots meet. The weights are fitted on seeds below 1000, and judged on seeds from 1000."""

import random

from program import Spec

KINDS = ("tunnel", "cave", "indoor", "terrain")
LEVELS = (1, 3, 5, 7, 9)
DIMENSIONS = (2.3, 2.45, 2.6)
FITTED = {"tunnel": 90, "cave": 80, "indoor": 200, "terrain": 70}  # worlds
UNSEEN = 1000


def vary(kind: str, draw: random.Random) -> Spec:
    """Fields that `difficulty` would move together, drawn apart, so that the fit can tell their effects apart."""
    if kind == "tunnel":
        grown = round(20 ** draw.random())
        return {
            "grown": {"count": grown},
            "connectors": {"count": draw.randint(0, grown // 3)},
            "radius": round(draw.uniform(1.8, 4.5), 1),
            "roughness": round(draw.uniform(0, 0.4), 2),
            "rocks": {"count": draw.choice([0, 4 * grown])},
        }
    if kind == "cave":
        least = round(draw.uniform(0.8, 2), 1)
        return {
            "random_rule": {"target_length": round(100 * 10 ** draw.random())},
            "radius": [least, round(least * draw.uniform(1.5, 3), 1)],
            "connect_dead_ends": round(draw.random(), 2),
            "speleothems": {"density": round(draw.uniform(0, 0.5), 2)},
        }
    if kind == "indoor":
        return {
            "doorway_probability": round(draw.random(), 2),
            "prevent_cycles": draw.random() < 0.5,
            "hallway_spacing": [draw.randint(3, 12), draw.randint(3, 12)],
            "hallways": draw.choice(["grid", "grid", "irregular"]),
        }
    return {"height_rms": round(draw.uniform(0.12, 0.55), 2)}


def for_fitting(kind: str) -> list[Spec]:
    """One world in three is plain."""
    specs = []
    for seed in range(FITTED[kind]):
        draw = random.Random(f"{kind} {seed}")
        spec = {"kind": kind, "seed": seed, "difficulty": round(draw.uniform(0, 10), 1)}
        specs.append(spec | vary(kind, draw) if seed % 3 else spec)
    return specs


def at_end(kind: str, hardest: bool) -> list[Spec]:
    """What calibration tries at the end of its range."""
    doors = {"doorway_probability": int(not hardest), "prevent_cycles": hardest} if kind == "indoor" else {}
    return [{"kind": kind, "seed": seed, "difficulty": 10 * hardest} | doors for seed in range(15)]


def for_judging(kind: str, calibrate: bool, each: int) -> list[Spec]:
    """No two worlds of a set share a seed."""
    return [
        {"kind": kind, "seed": UNSEEN + i, "difficulty": LEVELS[i % len(LEVELS)], "calibrate": calibrate}
        for i in range(each * len(LEVELS))
    ]


def for_terrain_paper(dimension: float, count: int) -> list[Spec]:
    return [{"kind": "terrain", "seed": 2 * UNSEEN + i, "fractal_dimension": dimension} for i in range(count)]

"""Measures generated caves as surveys of real ones are measured. It prints the table in docs/styles.md."""

import json
from collections import defaultdict
from typing import Any

import numpy as np

from library import world_of

# The median, least and greatest of 17 real surveys.
REAL = {
    "Tortuosity": (1.25, 1.16, 1.39),
    "Mean degree": (2.0, 1.5, 2.4),
    "Branch length, m": (26, 9, 110),
    "Loops in a kilometre": (0.8, 0, 12.5),
    "Median dip, degrees": (20, 4, 51),
    "Length steeper than 45 degrees, %": (13, 3, 54),
    "Length steeper than 70 degrees, %": (9, 0.3, 29),
    "Height range, m": (80, 5, 644),
    "Width, m": (1.75, 1, 6),
}


def branches_of(edges: list[dict[str, Any]]) -> list[tuple[int, int, float]]:
    """The ends and the length of each stretch of passage between two junctions or dead ends."""
    touching = defaultdict(list)
    for number, edge in enumerate(edges):
        touching[edge["from"]].append(number)
        touching[edge["to"]].append(number)
    unused, branches = set(range(len(edges))), []
    for start in [node for node, numbers in touching.items() if len(numbers) != 2]:
        for first in touching[start]:
            node, length, onward = start, 0.0, {first} & unused
            while onward:
                number = onward.pop()
                unused.remove(number)
                node, length = edges[number]["from"] + edges[number]["to"] - node, length + edges[number]["length"]
                onward = set(touching[node]) & unused if len(touching[node]) == 2 else set()
            if length:
                branches.append((start, node, length))
    return branches


def measure(world: dict[str, Any]) -> list[float]:
    """The values of the rows of REAL. Dips are weighted by length."""
    nodes, edges = np.array(world["graph"]["nodes"]), world["graph"]["edges"]
    steps = np.array([nodes[edge["to"]] - nodes[edge["from"]] for edge in edges])
    lengths, dips = np.linalg.norm(steps, axis=1), np.degrees(np.arctan2(abs(steps[:, 2]), np.hypot(*steps[:, :2].T)))
    branches, order = branches_of(edges), np.argsort(dips)
    return [
        np.mean([length / np.linalg.norm(nodes[a] - nodes[b]) for a, b, length in branches if a != b]),
        2 * len(branches) / len({end for branch in branches for end in branch[:2]}),
        np.mean([length for *_, length in branches]),
        1000 * world["metrics"]["loops"] / lengths.sum(),
        dips[order][np.searchsorted(np.cumsum(lengths[order]), lengths.sum() / 2)],
        *(100 * lengths[dips > limit].sum() / lengths.sum() for limit in (45, 70)),
        np.ptp(nodes[:, 2]),
        np.median([width for width, _ in world["sections"]]),
    ]


def measure_seeds(count: int, **fields: object) -> Any:
    rows = []
    for seed in range(1, count + 1):
        with world_of({"kind": "cave", "seed": seed} | fields) as export:
            rows.append(measure(json.loads(export("world.json"))))
    return np.array(rows)


if __name__ == "__main__":
    karst, plain = measure_seeds(50, style="karst"), measure_seeds(50)
    for (name, real), ours, before in zip(REAL.items(), karst.T, plain.T, strict=True):
        ranges = ["{:.3g} ({:.3g} to {:.3g})".format(*row) for row in (real, (np.median(ours), ours.min(), ours.max()))]
        print("|", " | ".join([name, *ranges, f"{np.median(before):.3g}"]), "|")

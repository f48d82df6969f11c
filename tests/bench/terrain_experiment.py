"""Repeats the area experiment of Majhor and Bos: the median shares of 20 terrains for each of three dimensions.

Fails unless the defaults show the paper's trend and the fitted example comes within 3 points of its six figures.
"""

import json
import statistics
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "worlds"))
from program import ROOT, Spec, generate

DIMENSIONS = (2.3, 2.45, 2.6)
SEEDS = range(1, 21)
PAPER = {"low": (-13.8, -7.16), "semi": (11.7, 5.63), "high": (1.54, 3.33)}  # points, from each dimension to the next
TOLERANCE = 3


def shares_of(spec: Spec) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as scratch:
        world = json.loads((generate(spec, Path(scratch) / "world", "world.json") / "world.json").read_text())
    return dict(world["metrics"]["area_shares"])


def run(title: str, spec: Spec) -> list[tuple[float, float]]:
    """Prints the table, and returns each of our changes with the paper's."""
    with ThreadPoolExecutor(4) as pool:
        groups = [
            list(pool.map(shares_of, [spec | {"fractal_dimension": d, "seed": seed} for seed in SEEDS]))
            for d in DIMENSIONS
        ]
    print(f"\n{title}\n% of area    D 2.3    2.45     2.6" + 2 * "    change   paper")
    pairs = []
    for name, figures in PAPER.items():
        medians = [100 * statistics.median(shares[name] for shares in group) for group in groups]
        changes = [(medians[i + 1] - medians[i], figure) for i, figure in enumerate(figures)]
        print(
            f"{name:10}" + "".join(f"{m:8.1f}" for m in medians) + "".join(f"{a:+10.1f}{b:+8.2f}" for a, b in changes)
        )
        pairs += changes
    return pairs


if __name__ == "__main__":
    trend = all(ours * theirs > 0 for ours, theirs in run("The defaults", {"kind": "terrain"}))
    example = json.loads((ROOT / "docs/examples/terrain-fit-to-paper.json").read_text())
    miss = max(abs(ours - theirs) for ours, theirs in run("A fit, not the paper's parameters", example))
    print(f"\nThe defaults {'show' if trend else 'miss'} the trend. The fit is within {miss:.1f} points.")
    sys.exit(not trend or miss > TOLERANCE)

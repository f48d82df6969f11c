"""What calibration costs, in plain generations."""

import json
import resource
import subprocess
import tempfile

from program import BINARY
from robots.samples import LEVELS, UNSEEN

SEEDS = {"tunnel": 6, "cave": 6, "indoor": 60, "terrain": 10}  # for each level: enough to dwarf the start of a process


def time_worlds(kind: str, difficulty: int, calibrate: bool) -> float:
    """CPU seconds. Only world.json is written, since a mesh would add the same to both sides of the ratio."""
    spec = json.dumps({"kind": kind, "difficulty": difficulty, "calibrate": calibrate})
    first = UNSEEN + 100 * difficulty
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with tempfile.TemporaryDirectory() as scratch:
        options = ["--seeds", f"{first}..{first + SEEDS[kind] - 1}", "--files", "world.json", "--threads", "1"]
        command = [str(BINARY), "generate", "-", "--out", scratch, *options]
        subprocess.run(command, input=spec.encode(), stdout=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def calibration_costs(kind: str) -> list[float]:
    """For each level."""
    return [time_worlds(kind, level, True) / time_worlds(kind, level, False) for level in LEVELS]

"""One trial is a world and what a robot made of it. The robot's part is kept, under a hash of what it was given, so
that new weights or a new plot need no new drives."""

import dataclasses
import hashlib
import json
import os
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

from program import BINARY, Refused, Spec, generate
from robots import explorer, husky

KEPT = BINARY.parent / "robots" / "trials"
FILES = {
    "tunnel": ["mesh.glb", "axis.csv"],
    "cave": ["mesh.glb"],
    "indoor": ["mesh.glb", "map.pgm", "map.yaml"],
    "terrain": ["heightmap.npy"],
}

Parts = dict[str, float]


@dataclasses.dataclass(frozen=True)
class Trial:
    spec: Spec
    metrics: dict[str, Any]
    resolved: dict[str, Any]
    outcome: dict[str, Any]

    @property
    def result(self) -> float:
        """From 0 to 1: the share of missions that succeeded, or of the surface that was mapped correctly."""
        return float(self.outcome["success" if self.spec["kind"] == "terrain" else "mapped"])


def send_robot(folder: Path, world: dict[str, Any]) -> dict[str, Any]:
    if world["kind"] != "terrain":
        return dataclasses.asdict(explorer.run(folder))
    rides = [dataclasses.asdict(ride) for ride in husky.drive_missions(folder, world) if ride]
    return {"success": len(rides) / len(world["missions"]), "rides": rides}


def run_trial(spec: Spec) -> Trial | None:
    """None if the program refuses the spec."""
    files = FILES[spec["kind"]]
    with tempfile.TemporaryDirectory() as scratch:
        try:
            folder = generate(spec, Path(scratch) / "world", ",".join(["world.json", *files]))
        except Refused as refusal:
            print(f"{json.dumps(spec)}: {refusal}", file=sys.stderr)
            return None
        world = json.loads((folder / "world.json").read_text())
        given = json.dumps([world["missions"], world["spec"]["robot"]]).encode() + (folder / files[0]).read_bytes()
        kept = KEPT / f"{hashlib.sha256(given).hexdigest()}.json"
        if not kept.exists():
            KEPT.mkdir(parents=True, exist_ok=True)
            partial = kept.with_suffix(f".{os.getpid()}")
            partial.write_text(json.dumps(send_robot(folder, world)))
            partial.replace(kept)
    return Trial(spec, world["metrics"], world["resolved"], json.loads(kept.read_text()))


def parts_of(spec: Spec) -> Parts:
    with tempfile.TemporaryDirectory() as scratch:
        world = json.loads((generate(spec, Path(scratch) / "world", "world.json") / "world.json").read_text())
    return dict(world["metrics"]["difficulty_parts"])


def run_trials(specs: list[Spec], jobs: int | None) -> list[Trial]:
    """Leaves out those that are refused."""
    with ProcessPoolExecutor(jobs) as pool:
        return [trial for trial in pool.map(run_trial, specs) if trial]

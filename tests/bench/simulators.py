"""From a spec to MuJoCo's first step, and to collision.obj, against the CPU time of making the world."""

import io
import sys
import tempfile
import time
import zipfile
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import mujoco
import numpy as np

import guarantees
from go1 import trot, with_go1
from library import world_of
from measuring import chosen, report, seconds
from mujoco_collider import collider_scene, errors, level_places, throw_balls
from program import Spec
from scene import Scene
from vehicle import follow_route

SEEDS = range(1, 11)
PLANE = '<mujoco><worldbody><site name="start"/><geom type="plane" size="9 9 1"/></worldbody></mujoco>'
Figures = dict[str, list[float]]

# The most that each figure may be, for a tunnel network and for a cave.
TARGETS = {
    "first step, no visuals": (5, 5),
    "first step, with visuals": (20, 20),
    "collision.obj": (8, 8),
    "geoms": (1000, 3000),
    "floor error, 95th percentile, cm": (3, 15),
    "wall error, 95th percentile, cm": (15, 20),
    "faults of routes": (0, 0),
    "deepest of 1,000 balls in the rock, cm": (25, 25),
    "a Go1's step, against a plane": (4, 4),
    "the same, with sleeping enabled": (4, 4),
}


def first_step(export: Callable[..., bytes], folder: Path, visual: bool) -> None:
    zipfile.ZipFile(io.BytesIO(export("mujoco.zip", visual=visual))).extractall(folder)
    model = mujoco.MjModel.from_xml_path(str(folder / "world.xml"))
    mujoco.mj_step(model, mujoco.MjData(model))


def measure_times(spec: Spec, folder: Path, figures: Figures) -> None:
    """Leaves mesh.glb, and the package without visuals, in the folder."""
    began = time.process_time()
    with world_of(spec) as export:
        making = time.process_time() - began
        actions: dict[str, Callable[[], object]] = {
            "first step, with visuals": partial(first_step, export, folder, True),
            "first step, no visuals": partial(first_step, export, folder, False),
            "collision.obj": partial(export, "collision.obj"),
        }
        for name, action in actions.items():
            figures[name].append(1 + seconds(action, time.process_time) / making)
        figures["making the world, ms"].append(1000 * making)
        (folder / "mesh.glb").write_bytes(export("mesh.glb"))


def measure_steps(scene: Scene, world: Any, figures: Figures) -> None:
    """A Go1 that has fallen over does not trot, and so does not count."""
    plane, model = with_go1(mujoco.MjSpec.from_string(PLANE)), with_go1(world)
    for name, flags in [
        ("a Go1's step, against a plane", 0),
        ("the same, with sleeping enabled", int(mujoco.mjtEnableBit.mjENBL_SLEEP)),
    ]:
        plane.opt.enableflags = model.opt.enableflags = flags
        for place in level_places(scene, 5):
            (data, step), (_, plain_step) = trot(model, place, 2), trot(plane, np.zeros(3), 2)
            if data.body("go1/trunk").xmat[8] > 0.7:
                figures[name].append(step / plain_step)


def measure_collider(folder: Path, figures: Figures) -> None:
    scene, world = Scene(folder), mujoco.MjSpec.from_file(str(folder / "world.xml"))
    model = world.compile()
    collider = collider_scene(scene, model)
    for name, error in zip(("floor", "wall"), errors(scene, collider), strict=True):
        figures[f"{name} error, 95th percentile, cm"].append(100 * float(np.percentile(error, 95)))
    figures["geoms"].append(model.ngeom)
    figures["faults of routes"].append(len(guarantees.route_faults(collider)))
    figures["deepest of 1,000 balls in the rock, cm"].append(100 * throw_balls(scene, world.copy()).max())
    measure_steps(scene, world, figures)


def simulators() -> None:
    for index, kind in enumerate(["tunnel", "cave"]):
        print(f"The default {kind}, over {len(SEEDS)} seeds. Times count from the spec, against making the world")
        figures: Figures = defaultdict(list)
        for seed in SEEDS:
            with tempfile.TemporaryDirectory() as folder:
                measure_times({"kind": kind, "seed": seed}, Path(folder), figures)
                measure_collider(Path(folder), figures)
        report("making the world, ms", figures["making the world, ms"])
        for name, limits in TARGETS.items():
            report(name, figures[name], f"at most {limits[index]}")


def mines() -> None:
    for style in ["hard_rock", "coal", "metro"]:
        print(f"A kilometre of {style} for a Husky, over {len(SEEDS)} seeds. Times count from the spec")
        figures: Figures = defaultdict(list)
        for seed in SEEDS:
            spec = {"kind": "tunnel", "style": style, "length": 1000, "robot": "husky", "seed": seed}
            with tempfile.TemporaryDirectory() as name:
                folder = Path(name)
                measure_times(spec, folder, figures)
                route = np.array(Scene(folder).world["missions"][0]["route"])
                figures["geoms"].append(mujoco.MjModel.from_xml_path(str(folder / "world.xml")).ngeom)
                figures["share of the mission that it drives"].append(follow_route(folder, route))
        targets = {"first step, no visuals": "at most 8", "geoms": "at most 3000"}
        for name, values in figures.items():
            report(name, values, targets.get(name, ""))


if __name__ == "__main__":
    for case in chosen([simulators, mines], "".join(sys.argv[1:])):
        case()
